/* Shapes from files, as the case places them. */
#include "case/parts.h"

#include <stdlib.h>

#include "base/memory.h"
#include "case/expression.h"

static Status check_scale(const Settings *settings, const Table *table) {
    const Value *scale = &settings->values[KEY_SCALE];
    if (expression_check_unit(scale->measure, KEYS[KEY_RADIUS].unit) != STATUS_OK)
        return FAIL(STATUS_BAD_INPUT, "%s: scale: %s", scale->origin, failure_message());
    if (scale->measure.has_unit && table->units)
        return FAIL(STATUS_BAD_INPUT, "%s: scale has a unit, and so have the columns of %s; keep one of them",
                    scale->origin, table->file);
    return STATUS_OK;
}

static Status check_size(const Value *file, const Shape *shape) {
    double center[3], matrix[9];
    modes_affine_part(mode_count(shape->degree), shape->modes, center, matrix);
    double size = 0;
    for (size_t k = 0; k < 9; k++) size = hypot(size, matrix[k] / sqrt(3));
    if (value_check_number(&KEYS[KEY_RADIUS], size) == STATUS_OK &&
        value_check_number(&KEYS[KEY_CENTER], vec3_norm(vec3_from(center))) == STATUS_OK)
        return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: the size or the place of the shape in %s is out of range; change scale", file->origin,
                file->table->file);
}

static Status take_shape(const Settings *settings, const Value *file, Shape *shape) {
    const Table *table = file->table;
    shape->degree = (int)sqrt((double)table->rows) - 1;
    if (table->columns != 3 || shape->degree < 1 ||
        value_check_number(&KEYS[KEY_DEGREE], shape->degree + 1) != STATUS_OK ||
        mode_count(shape->degree) != table->rows)
        return FAIL(STATUS_BAD_INPUT, "%s: what is stored of %s is no shape; run shgeom again", file->origin,
                    table->file);
    TRY(check_scale(settings, table));
    shape->modes = SCRATCH(double, 3 * table->rows);
    for (size_t i = 0; i < table->rows; i++)
        vec3_put(shape->modes, table->rows, i,
                 vec3_scale(settings_number(settings, KEY_SCALE), vec3_from(table->values + 3 * i)));
    return check_size(file, shape);
}

static Status take_outline(const Settings *settings, Surface **outline) {
    Shape shape = {0};
    const Status status = take_shape(settings, &settings->values[KEY_TARGET_SHAPE], &shape);
    if (status == STATUS_OK) *outline = shape_surface(&shape);
    free(shape.modes);
    return status;
}

Status resolve_shapes(const Settings *settings, Shape *shape, Surface **outline) {
    const Value *values = settings->values;
    if (values[KEY_SCALE].origin && !values[KEY_SHAPE].set && !values[KEY_TARGET_SHAPE].set)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: scale means nothing without shape or target_shape; add one, or leave scale out",
                    values[KEY_SCALE].origin);
    if (values[KEY_TARGET_SHAPE].set) TRY(take_outline(settings, outline));
    if (!values[KEY_SHAPE].set) return STATUS_OK;
    TRY(take_shape(settings, &values[KEY_SHAPE], shape));
    if (!values[KEY_CENTER].origin && !values[KEY_ANGLES].origin) return STATUS_OK;
    double rotation[9];
    rotation_from_angles(values[KEY_ANGLES].number, rotation);
    shape_place(shape, rotation, values[KEY_CENTER].origin ? values[KEY_CENTER].number : NULL);
    return STATUS_OK;
}
