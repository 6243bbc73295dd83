#include "case/shapes.h"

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

Status resolve_shape(const Settings *settings, Shape *shape) {
    const Value *values = settings->values, *file = &values[KEY_SHAPE];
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
    TRY(check_size(file, shape));
    if (!values[KEY_CENTER].origin && !values[KEY_ANGLES].origin) return STATUS_OK;
    double rotation[9];
    rotation_from_angles(values[KEY_ANGLES].number, rotation);
    shape_place(shape, rotation, values[KEY_CENTER].origin ? values[KEY_CENTER].number : NULL);
    return STATUS_OK;
}
