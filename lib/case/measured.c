#include "case/measured.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "case/columns.h"
#include "model/cost.h"

/* How far, as a part of the run, a time may lie outside it through rounding. */
static const double TIME_ROUNDING = 1e-6;

/* Under SI the columns have been converted already. */
static double unit_of_angles(const Setup *setup, const Table *table, size_t column) {
    const char *unit = table->units && !setup->si && column < table->columns ? table->units[column] : "";
    return column_is_in_degrees(unit) ? M_PI / 180 : 1;
}

static Status check_cell(Quantity quantity, double value) {
    const char *fault = NULL;
    if (quantity >= QUANTITY_LONG && quantity <= QUANTITY_SHORT && !(value > 0))
        fault = "is no length; leave the cell empty if nothing was measured";
    if (quantity == QUANTITY_DEFORMATION && !(fabs(value) < 1))
        fault = "is not below 1, as (long - short) / (long + short) is";
    if (quantity == QUANTITY_INCLINATION && fabs(value) > 2 * M_PI)
        fault = "is more than a turn; angles are radians, unless the heading is 'inclination [deg]'";
    if (!isfinite(value)) fault = "is not a finite number";
    return fault ? FAIL(STATUS_BAD_INPUT, "%s = %g %s", QUANTITY_NAMES[quantity], value, fault) : STATUS_OK;
}

static bool is_round(const Table *table, size_t row) {
    const double longest = table_cell(table, row, table_column(table, "long"));
    return fabs(table_cell(table, row, table_column(table, "deformation"))) < PLAIN_EXCESS / 2 ||
           fabs(longest - table_cell(table, row, table_column(table, "short"))) < PLAIN_EXCESS * longest;
}

static Status add_row(Setup *setup, const Table *table, size_t row, size_t drop) {
    Problem *problem = &setup->problem;
    const double time = table_cell(table, row, table_column(table, "t")),
                 within = fmin(fmax(time, problem->time.start), problem->time.end);
    if (!(fabs(time - within) <= TIME_ROUNDING * problem_duration(problem))) return STATUS_OK;
    for (Quantity quantity = 0; quantity < QUANTITIES; quantity++) {
        const size_t column = table_column(table, QUANTITY_NAMES[quantity]);
        const double value = table_cell(table, row, column) *
                             (quantity == QUANTITY_INCLINATION ? unit_of_angles(setup, table, column) : 1);
        if (isnan(value)) continue;
        TRY(check_cell(quantity, value));
        if (quantity == QUANTITY_INCLINATION && is_round(table, row)) continue;
        problem->measurements =
            memory_grow(problem->measurements, problem->measurement_count, sizeof(Measurement));
        problem->measurements[problem->measurement_count++] = (Measurement){within, value, 1, drop, quantity};
        problem->targets[drop].has_measurements = true;
    }
    return STATUS_OK;
}

static bool names_several(const Table *table) {
    for (size_t row = 1; table->labels && row < table->rows; row++)
        if (strcmp(table->labels[row], table->labels[0]) != 0) return true;
    return false;
}

static bool names_a_drop(const Problem *problem, const char *label) {
    for (size_t drop = 0; drop < problem->drops; drop++)
        if (strcmp(label, problem->names[drop]) == 0) return true;
    return false;
}

/* All the drops may share the table, so it is left to that of the first row to look through the rest. */
static void check_names(const Problem *problem, const Table *table, size_t drop) {
    const size_t rows = strcmp(table->labels[0], problem->names[drop]) == 0 ? table->rows : 1;
    for (size_t row = 0; row < rows; row++) {
        if (names_a_drop(problem, table->labels[row])) continue;
        report_warning("%s: the rows named '%.60s' are left out, since no drop has that name", table->file,
                       table->labels[row]);
        return;
    }
}

static int compare_measurements(const void *left, const void *right) {
    const Measurement *a = left, *b = right;
    if (a->time != b->time) return a->time < b->time ? -1 : 1;
    if (a->drop != b->drop) return a->drop < b->drop ? -1 : 1;
    if (a->quantity != b->quantity) return a->quantity < b->quantity ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

Status resolve_measured(const Value *value, Setup *setup, size_t drop) {
    Problem *problem = &setup->problem;
    const Table *table = value->table;
    if (!problem_is_unsteady(problem))
        return FAIL(STATUS_BAD_INPUT, "%s: measured needs an unsteady case; add [time] with an end",
                    value->origin);
    const bool shared = names_several(table);
    if (shared) check_names(problem, table, drop);
    for (size_t row = 0; row < table->rows; row++)
        if (!shared || strcmp(table->labels[row], problem->names[drop]) == 0)
            TRY(table_failure(add_row(setup, table, row, drop), table, row));
    if (!problem->targets[drop].has_measurements && cost_fit_weight(problem) != 0)
        return FAIL(
            STATUS_BAD_INPUT,
            "%s: %s has no measurement of drop '%s' from t = %g to %g; check its times%s against the case",
            value->origin, table->file, problem->names[drop], problem->time.start, problem->time.end,
            shared ? " and names" : "");
    if (problem->measurements)
        qsort(problem->measurements, problem->measurement_count, sizeof(Measurement), compare_measurements);
    return STATUS_OK;
}
