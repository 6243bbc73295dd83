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

/* Measurements are taken to be of another drop, or in another unit, beyond these: */
static const double MOST_SIZE_RATIO = 1.25; /* between their size and the drop's, which no flow changes */
static const double MOST_ELONGATION = 20;   /* between two axes, of which one was not measured */
static const double MOST_OFFSET = 3;        /* in radii from the first centroid, at the start */
static const double MOST_TRAVEL = 1e4;      /* and later */
static const double FIRST_PART = 0.01;      /* of the run, in which a drop still has its first axes */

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

void measured_check_names(const Table *table, const Problem *problem) {
    if (table_column(table, "t") == table->columns || !names_several(table)) return;
    for (size_t row = 0; row < table->rows; row++) {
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

/* What the measurements of one drop say of its size and place. */
typedef struct {
    double first_ratio; /* the mean logarithm of a measured axis over the drop's own, at the start */
    double ratio;       /* likewise of the radius, over all times */
    bool misplaced;
    size_t times;
} Comparison;

/* The logarithm of the radius over the drop's, from one time's semi-axes, which are NaN if they were not
 * measured. One that is missing lies between its neighbours, so this is 0 unless no such value would do. */
static double size_excess(const double axes[3], double radius) {
    const double longest = fmax(axes[0], fmax(axes[1], axes[2])),
                 shortest = fmin(axes[0], fmin(axes[1], axes[2]));
    const double least_short = isnan(axes[2]) ? shortest / MOST_ELONGATION : axes[2],
                 most_long = isnan(axes[0]) ? longest * MOST_ELONGATION : axes[0];
    const double least = cbrt(longest * fmax(axes[1], least_short) * least_short),
                 most = cbrt(most_long * fmin(axes[1], most_long) * shortest);
    return log(fmin(fmax(radius, least), most) / radius);
}

static Comparison compare(const Problem *problem, size_t drop, const Surface *surface) {
    Comparison result = {0};
    const double radius = surface_radius(surface);
    double axes[3] = {NAN, NAN, NAN};
    size_t first_axes = 0, sized_times = 0;
    const Measurement *end = problem->measurements + problem->measurement_count;
    for (const Measurement *at = problem->measurements; at < end; at++) {
        if (at->drop != drop) continue;
        const bool first = problem_phase(problem, at->time) < FIRST_PART;
        if (at->quantity < QUANTITY_LONG) {
            result.misplaced |= fabs(at->value - surface->centroid[at->quantity]) >
                                (at->time == problem->time.start ? MOST_OFFSET : MOST_TRAVEL) * radius;
        } else if (quantity_is_length(at->quantity)) {
            axes[at->quantity - QUANTITY_LONG] = at->value;
            if (first) result.first_ratio += log(at->value / measurement_model(at, surface));
            first_axes += first;
        }
        if (at + 1 < end && at[1].time == at->time && at[1].drop == drop) continue;
        result.times++;
        if (isnan(fmax(axes[0], fmax(axes[1], axes[2])))) continue;
        result.ratio += size_excess(axes, radius);
        sized_times++;
        axes[0] = axes[1] = axes[2] = NAN;
    }
    result.first_ratio /= fmax((double)first_axes, 1);
    result.ratio /= fmax((double)sized_times, 1);
    return result;
}

bool measured_warn(const Table *table, const Problem *problem, size_t drop, const Surface *surface) {
    if (!problem->targets[drop].has_measurements) return false;
    const Comparison found = compare(problem, drop, surface);
    const char *name = problem->names[drop];
    const double excess = fabs(found.first_ratio) > fabs(found.ratio) ? found.first_ratio : found.ratio;
    const bool resized = fabs(excess) > log(MOST_SIZE_RATIO);
    const bool one_time = found.times == 1 && table->rows > 1 && !names_several(table);
    if (resized)
        report_warning(
            "%s: the measured axes are %.3g times those of drop '%s', so no fit can be right; %s",
            table->file, exp(excess), name,
            fabs(excess - M_LN2) < log(MOST_SIZE_RATIO)
                ? "that is about twice, as if they were full axes, where long, middle and short are semi-axes"
            : fabs(excess + M_LN2) < log(MOST_SIZE_RATIO)
                ? "that is about half, as if the case gave full axes or a diameter, where it takes semi-axes"
                : "check the units of the columns, and the drop's size");
    if (found.misplaced)
        report_warning(
            "%s: the measured centroid is far from drop '%s'; check the units of the columns, and its center",
            table->file, name);
    if (one_time)
        report_warning("%s: only one of its times has a measurement within the run; check the unit of t",
                       table->file);
    return resized || found.misplaced || one_time;
}
