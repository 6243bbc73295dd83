#include "case/observed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/names.h"
#include "base/report.h"
#include "case/columns.h"
#include "case/csv.h"
#include "case/value.h"

/* Sets all three values if the row gives any of the key's columns. A radius stands for three. An angle is 0
 * without its column, and stays as it was if its cell is empty. */
static Status read_key(const Table *table, size_t row, KeyId id, double values[3], bool *given) {
    const Key *key = &KEYS[id];
    double cells[3];
    bool any = false;
    for (size_t k = 0; k < 3; k++) {
        cells[k] = table_cell(table, row, table_column(table, key->columns[k % key->count]));
        any |= !isnan(cells[k]);
    }
    for (size_t k = 0; any && k < 3; k++) {
        const char *column = key->columns[k % key->count];
        if (isnan(cells[k]) && id != KEY_ANGLES)
            return FAIL(STATUS_BAD_INPUT, "%s has no value; give all of %s, %s and %s, or none", column,
                        key->columns[0], key->columns[1], key->columns[2]);
        if (!isnan(cells[k])) values[k] = cells[k];
        if (table_column(table, column) == table->columns) values[k] = 0;
        if (value_check_number(key, values[k]) != STATUS_OK)
            return FAIL(STATUS_BAD_INPUT, "column %s: %s", column, failure_message());
    }
    *given |= any;
    return STATUS_OK;
}

/* The angles count from the shape as its file has it, so they replace those by which the case turned it. */
static void place_shape(const double old_angles[3], const Ellipsoid *place, Shape *shape) {
    double before[9], after[9], turn[9];
    rotation_from_angles(old_angles, before);
    rotation_from_angles(place->angles, after);
    for (size_t k = 0; k < 3; k++) vec3_to(turn + 3 * k, vec3_apply(before, vec3_from(after + 3 * k)));
    shape_place(shape, turn, place->center);
}

static Status observe_drop(const Table *table, size_t row, Ellipsoid *ellipsoid, Shape *shape) {
    const Ellipsoid old = *ellipsoid;
    bool sized = false;
    TRY(read_key(table, row, KEY_CENTER, ellipsoid->center, &(bool){false}));
    TRY(read_key(table, row, KEY_RADIUS, ellipsoid->axes, &sized));
    TRY(read_key(table, row, KEY_AXES, ellipsoid->axes, &sized));
    if (sized) {
        free(shape->modes);
        *shape = (Shape){0};
    }
    for (size_t k = 0; sized && k < 3; k++)
        if (table_column(table, KEYS[KEY_ANGLES].columns[k]) == table->columns) ellipsoid->angles[k] = 0;
    TRY(read_key(table, row, KEY_ANGLES, ellipsoid->angles, &(bool){false}));
    if (shape->modes) place_shape(old.angles, ellipsoid, shape);
    return STATUS_OK;
}

Status setup_observe_drops(Setup *setup, const char *path) {
    SCOPED_BY(table_release) Table table = {0};
    TRY(csv_read(path, TABLE_DROPS, &table));
    const Problem *problem = &setup->problem;
    if (table.rows != problem->drops)
        return FAIL(STATUS_BAD_INPUT,
                    "%s has %zu rows and the case has %zu drops; --from needs the same drops", table.file,
                    table.rows, problem->drops);
    TRY(columns_convert(&table, setup->si));
    SCOPED size_t *match = NEW(size_t, problem->drops);
    if (!names_match(problem->drops, problem->names, table.labels ? table.labels : problem->names, match))
        return FAIL(STATUS_BAD_INPUT,
                    "%s has some of the case's drops in other places, and lacks the rest; give the drops the "
                    "same names",
                    table.file);
    for (size_t drop = 0; table.labels && drop < problem->drops; drop++) {
        if (strcmp(table.labels[match[drop]], problem->names[drop]) == 0) continue;
        report_warning("%s has no row named '%s', so its rows are taken in order", table.file,
                       problem->names[drop]);
        break;
    }
    for (size_t drop = 0; drop < problem->drops; drop++)
        TRY(table_failure(observe_drop(&table, match[drop], &setup->ellipsoids[drop], &setup->shapes[drop]),
                          &table, match[drop]));
    return STATUS_OK;
}
