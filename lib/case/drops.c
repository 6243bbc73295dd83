/* Drops, from their own sections and from the rows of a table. */
#include "case/parts.h"

#include <math.h>

#include "base/memory.h"
#include "case/measured.h"

/* How far, as a part of the run, a path may fall short through rounding in its times. */
static const double TIME_ROUNDING = 1e-4;

static Status read_sample(const Table *table, const size_t columns[4], size_t row, double *time,
                          double *points) {
    time[row] = table_cell(table, row, columns[0]);
    if (!isfinite(time[row])) return FAIL(STATUS_BAD_INPUT, "t is not a finite number");
    if (row > 0 && time[row] <= time[row - 1])
        return FAIL(STATUS_BAD_INPUT, "t = %.15g follows t = %.15g; the times of a path must rise", time[row],
                    time[row - 1]);
    for (size_t axis = 0; axis < 3; axis++) {
        points[3 * row + axis] = table_cell(table, row, columns[1 + axis]);
        TRY(value_check_number(&KEYS[KEY_TARGET], points[3 * row + axis]));
    }
    return STATUS_OK;
}

static Status resolve_path(const Value *value, bool straight, const TimeOptions *run, Path **path) {
    const Table *table = value->table;
    if (table->rows == 0)
        return FAIL(STATUS_BAD_INPUT, "%s: the path %s has no rows", value->origin, table->file);
    const size_t columns[4] = {table_column(table, "t"), table_column(table, "x"), table_column(table, "y"),
                               table_column(table, "z")};
    SCOPED double *time = NEW(double, table->rows), *points = NEW(double, 3 * table->rows);
    for (size_t row = 0; row < table->rows; row++)
        TRY(table_failure(read_sample(table, columns, row, time, points), table, row));
    const double first = time[0], last = time[table->rows - 1];
    const double slack = TIME_ROUNDING * (run->end - run->start);
    if (slack > 0 && (first > run->start + slack || last < run->end - slack))
        return FAIL(
            STATUS_BAD_INPUT,
            "%s: the path %s runs from t = %.9g to %.9g, and does not cover the run from %.9g to %.9g; "
            "extend it, or use target for a fixed point",
            value->origin, table->file, first, last, run->start, run->end);
    *path = path_create(table->rows, time, points);
    if (straight) path_straighten(*path);
    return STATUS_OK;
}

static void copy_vector(const Settings *settings, KeyId id, double vector[3]) {
    const Value *value = &settings->values[id];
    for (size_t axis = 0; axis < 3; axis++) vector[axis] = value->number[value->count == 3 ? axis : 0];
}

/* From the values that are loaded. Takes over the name. */
static Status add_drop(const Settings *settings, char *name, Setup *setup) {
    const Value *values = settings->values;
    Problem *problem = &setup->problem;
    const size_t drop = problem->drops++;
    problem->names[drop] = name;
    TRY(resolve_fluid(settings, &problem->fluids[drop], &setup->own_keys[drop]));
    TRY(resolve_shapes(settings, &setup->shapes[drop], &problem->targets[drop].outline));
    if (values[KEY_MEASURED].set) TRY(resolve_measured(&values[KEY_MEASURED], setup, drop));
    Ellipsoid *shape = &setup->ellipsoids[drop];
    copy_vector(settings, KEY_CENTER, shape->center);
    copy_vector(settings, values[KEY_AXES].set ? KEY_AXES : KEY_RADIUS, shape->axes);
    copy_vector(settings, KEY_ANGLES, shape->angles);

    Target *target = &problem->targets[drop];
    target->volume = settings_number(settings, KEY_TARGET_VOLUME);
    target->has_moment = values[KEY_TARGET_AXES].set;
    if (target->has_moment) {
        Ellipsoid wanted = {0};
        copy_vector(settings, KEY_TARGET_AXES, wanted.axes);
        copy_vector(settings, KEY_TARGET_ANGLES, wanted.angles);
        ellipsoid_moment(&wanted, target->moment);
    }
    if (values[KEY_TARGET].set) target->path = path_create(1, &(double){0}, values[KEY_TARGET].number);
    if (!values[KEY_PATH].set) return STATUS_OK;
    const bool straight = settings_number(settings, KEY_INTERPOLATION) != 0;
    return resolve_path(&values[KEY_PATH], straight, &problem->time, &target->path);
}

Status resolve_drop(Settings *settings, const CaseSection *section, const char *name, Setup *setup) {
    TRY(settings_load(settings, SECTION_DROP, section));
    return add_drop(settings, memory_format("%s", name), setup);
}

/* The cells of one key are all empty or all given, unless the rest can take the key's default. */
static Status read_cells(const Table *table, size_t row, const size_t columns[3], const Key *key,
                         Value *value, const char *origin) {
    const char *missing = NULL;
    for (size_t i = 0; i < key->count; i++) {
        const double cell = table_cell(table, row, columns[i]);
        if (isnan(cell)) {
            missing = key->columns[i];
            continue;
        }
        if (value_check_number(key, cell) != STATUS_OK) {
            SCOPED char *expectation = key_expectation(key);
            return FAIL(STATUS_BAD_INPUT, "%s: column %s: %s (%s takes %s)", origin, key->columns[i],
                        failure_message(), key->name, expectation);
        }
        value->number[i] = cell;
        value->origin = origin;
    }
    if (!value->origin) return STATUS_OK;
    if (missing && !value->set)
        return FAIL(STATUS_BAD_INPUT, "%s: %s has no value; give all of %s, %s and %s, or none", origin,
                    missing, key->columns[0], key->columns[1], key->columns[2]);
    value->set = true;
    value->word = false;
    value->count = key->count;
    return STATUS_OK;
}

static Status resolve_row(Settings *settings, size_t columns[MAX_KEYS][3], size_t row, const char *origin,
                          Setup *setup) {
    const Table *table = settings->values[KEY_TABLE].table;
    settings_reset(settings, SECTION_DROP);
    for (KeyId id = 1; id < KEY_COUNT; id++)
        if (KEYS[id].columns[0])
            TRY(read_cells(table, row, columns[id], &KEYS[id], &settings->values[id], origin));
    TRY(settings_reconcile(settings, SECTION_DROP));
    if (!settings->values[KEY_RADIUS].origin && !settings->values[KEY_AXES].origin)
        return FAIL(STATUS_BAD_INPUT, "%s: the drop has no size; give radius, or axis_x, axis_y and axis_z",
                    origin);
    const bool labelled = table->labels && *table->labels[row];
    char *name = labelled ? memory_format("%s", table->labels[row]) : memory_format("row%zu", row + 1);
    return add_drop(settings, name, setup);
}

Status resolve_drop_table(Settings *settings, Setup *setup) {
    const Table *table = settings->values[KEY_TABLE].table;
    size_t columns[MAX_KEYS][3] = {{0}};
    for (KeyId id = 1; id < KEY_COUNT; id++)
        for (size_t i = 0; i < 3 && KEYS[id].columns[i]; i++)
            columns[id][i] = table_column(table, KEYS[id].columns[i]);
    Status status = STATUS_OK;
    for (size_t row = 0; row < table->rows && status == STATUS_OK; row++) {
        SCOPED char *origin = table_row_origin(table, row);
        status = resolve_row(settings, columns, row, origin, setup);
    }
    /* The values must not outlive the origins that they borrow. */
    settings_reset(settings, SECTION_DROP);
    return status;
}

char *drop_origin(const Settings *settings, size_t drop) {
    const Table *table = settings->values[KEY_TABLE].table;
    for (const CaseSection *section = settings->spec->sections;; section++) {
        const SectionKind kind = section_kind(section);
        const size_t count = kind == SECTION_DROPS ? many_drops(settings) : kind == SECTION_DROP;
        if (drop < count)
            return kind == SECTION_DROP || !table ? memory_format("%s", section->origin)
                                                  : table_row_origin(table, drop);
        drop -= count;
    }
}
