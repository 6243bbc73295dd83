/* Durbin and Watson, Biometrika 37, 409 (1950), gave the test for a trend. */
#include "run/fit_report.h"

#include <math.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "cost/terms.h"
#include "optimize/uncertainty.h"
#include "run/evaluate.h"

enum { MOST_CONTROLS = 60 };

/* In the controls' scales: a step far above the noise of the time steps, and the least shift that matters. */
static const double DIFFERENCE = 1e-2, LEAST_SHIFT = 2e-3;

/* A correlation of 0.99 with the other controls, and a change of the misfits that no camera sees. */
static const double MOST_INFLATION = 50, LEAST_EFFECT = 1e-4;

static Status find_misfits(const Design *design, double *misfit) {
    const Problem *problem = design->problem;
    TRY(design_fitted(design, misfit));
    for (size_t i = 0; i < problem->measurement_count; i++)
        misfit[i] = measurement_misfit(&problem->measurements[i], misfit[i]);
    return STATUS_OK;
}

/* change[measurement]: of the misfits, when control k moves so far. */
static Status find_change(Design *design, size_t k, double step, const double *misfit, double *change) {
    const double value = design->control[k];
    design->control[k] = value + step;
    design_set(design, design->control);
    const Status status = find_misfits(design, change);
    design->control[k] = value;
    design_set(design, design->control);
    dense_add(design->problem->measurement_count, -1, misfit, change);
    return status;
}

/* row[measurement]: the derivatives by control k over its scale, from parabolas through two more runs, which
 * lie on either side unless a bound is near. It is zero if the misfits hardly change, or if the parabolas
 * bend as much as they rise: that is noise, or an effect of the second order, and would pass for a likeness
 * to other controls. */
static Status find_row(Design *design, size_t k, double scale, const double *misfit, double *row) {
    const size_t count = design->problem->measurement_count;
    const double above = design->upper[k] - design->control[k], below = design->control[k] - design->lower[k],
                 step = (above < below ? -DIFFERENCE : DIFFERENCE) * scale,
                 ratio = fmin(above, below) >= fabs(step) ? -1 : 2;
    SCOPED double *other = NEW(double, count);
    TRY(find_change(design, k, step, misfit, row));
    TRY(find_change(design, k, ratio * step, misfit, other));
    double bend = 0;
    for (size_t i = 0; i < count; i++) {
        const double quadratic = (other[i] / ratio - row[i]) / (ratio - 1);
        bend = hypot(bend, quadratic);
        row[i] -= quadratic;
    }
    const double least_rise = 5, rise = dense_norm(count, row);
    const bool felt = rise > least_rise * bend && rise >= LEAST_EFFECT * DIFFERENCE * sqrt((double)count);
    dense_scale(count, felt ? scale / step : 0, row);
    return STATUS_OK;
}

/* A shift counts if it is beyond both the standard error and the least that matters. Other terms of
 * the cost may hold a control away from the best fit. */
static bool has_further_to_go(const Design *design, size_t k, const Uncertainty *each) {
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        if (design->problem->cost.weight[term] != 0 && !COST_TERMS[term].of_measurements) return false;
    const bool held = design->control[k] == (each->shift < 0 ? design->lower[k] : design->upper[k]);
    return !held && each->effect >= LEAST_EFFECT &&
           fabs(each->shift) > fmax(each->standard_error, LEAST_SHIFT);
}

static void report_control(const Design *design, size_t k, const Uncertainty *each, double scale) {
    SCOPED char *name = design_control_name(design, k), *other = design_control_name(design, each[k].likest);
    const bool named_already = each[k].likest < k && each[each[k].likest].likest == k &&
                               each[each[k].likest].inflation > MOST_INFLATION;
    report_note("  %s = %.10g +- %.2g%s", name, design->control[k], scale * each[k].standard_error,
                design_is_on_bound(design, k) ? ", on its bound" : "");
    if (each[k].effect < LEAST_EFFECT)
        report_warning(
            "the data hardly depend on %s, so its value means little; fix it, or measure what it changes",
            name);
    else if (each[k].inflation > MOST_INFLATION && !named_already)
        report_warning("the data cannot tell %s apart from %s%s: its standard error is %.2g times what it "
                       "would be alone; add data from another flow, or fix one that you know far better",
                       name, other, design->count > 2 ? " and the rest" : "", sqrt(each[k].inflation));
    if (has_further_to_go(design, k, &each[k]))
        report_warning("the fit has not reached its minimum in %s, so neither the value nor its error holds; "
                       "go on, or start from another guess",
                       name);
}

static size_t column_of(const Measurement *measurement) {
    return measurement->drop * QUANTITIES + measurement->quantity;
}

static void put_errors(const Design *design, const double *scale, const Uncertainty *each, Writer *writer) {
    SCOPED double *error = NEW(double, design->count), *inflation = NEW(double, design->count);
    for (size_t k = 0; k < design->count; k++) {
        error[k] = scale[k] * each[k].standard_error;
        inflation[k] = each[k].inflation;
        report_control(design, k, each, scale[k]);
    }
    writer_put(writer, "/fit/standard_error", error);
    writer_put(writer, "/fit/inflation", inflation);
}

static Status report_errors(Design *design, const double *misfit, Writer *writer) {
    const size_t count = design->problem->measurement_count;
    if (count <= design->count)
        return FAIL(
            STATUS_BAD_INPUT,
            "the data cannot tell the controls apart from noise, with %zu measurements for %zu of them",
            count, design->count);
    if (design->count > MOST_CONTROLS)
        return FAIL(STATUS_BAD_INPUT, "they take two runs for each control, and there are more than %d",
                    MOST_CONTROLS);
    SCOPED double *scale = NEW(double, design->count), *jacobian = NEW_ROWS(double, design->count, count);
    design_scales(design, scale);
    for (size_t k = 0; k < design->count; k++)
        TRY(find_row(design, k, scale[k], misfit, jacobian + k * count));
    SCOPED size_t *group = NEW(size_t, count);
    for (size_t i = 0; i < count; i++) group[i] = column_of(&design->problem->measurements[i]);
    SCOPED Uncertainty *each = NEW(Uncertainty, design->count);
    const size_t groups = design->problem->drops * QUANTITIES;
    uncertainty_find(&(LeastSquares){count, design->count, groups, misfit, group, jacobian}, each);
    put_errors(design, scale, each, writer);
    return STATUS_OK;
}

/* An angle that does not count has no misfit at all. */
static void check_angles(const Problem *problem, const double *misfit) {
    size_t angles = 0, counted = 0;
    for (size_t i = 0; i < problem->measurement_count; i++) {
        const bool angle = problem->measurements[i].quantity == QUANTITY_INCLINATION;
        angles += angle;
        counted += angle && misfit[i] != 0;
    }
    if (2 * counted < angles)
        report_warning("only %zu of the %zu measured angles count, since at the rest the model's drop is "
                       "round, or long along z; start from a guess that deforms it as seen",
                       counted, angles);
}

/* Durbin and Watson's ratio, of the squared changes from row to row over the squared misfits, is near 2 for
 * noise. That falls below the bound here in fewer than one column of 200. */
static void check_trends(const Problem *problem, const double *misfit) {
    const double least_visible = 1e-3;
    struct Column {
        double rows, last, squares, changes;
    };
    SCOPED struct Column *columns = NEW(struct Column, problem->drops * QUANTITIES);
    for (size_t i = 0; i < problem->measurement_count; i++) {
        struct Column *column = &columns[column_of(&problem->measurements[i])];
        if (column->rows++ > 0) column->changes += pow(misfit[i] - column->last, 2);
        column->squares += misfit[i] * misfit[i];
        column->last = misfit[i];
    }
    for (size_t k = 0; k < problem->drops * QUANTITIES; k++) {
        const struct Column *column = &columns[k];
        if (column->rows < 5 || column->squares < column->rows * least_visible * least_visible ||
            column->changes > fmin(0.04 * (column->rows - 2), 0.8) * column->squares)
            continue;
        report_warning("the misfits in '%s' of drop '%s' show a trend, so the errors are too small; the "
                       "model lacks something, a fixed value is off, or the first guess was too far",
                       QUANTITY_NAMES[k % QUANTITIES], problem->names[k / QUANTITIES]);
        break;
    }
}

static Status report_fit(Design *design, Writer *writer) {
    const size_t count = design->problem->measurement_count;
    SCOPED double *misfit = NEW(double, count);
    TRY(find_misfits(design, misfit));
    const double rms = dense_norm(count, misfit) / sqrt((double)count);
    report_note("the r.m.s. misfit of %zu measurements is %.3g, with lengths in radii", count, rms);
    writer_put_scalar(writer, "/fit/rms", rms);
    check_angles(design->problem, misfit);
    check_trends(design->problem, misfit);
    return report_errors(design, misfit, writer);
}

void fit_report(Design *design, Writer *writer) {
    if (report_fit(design, writer) != STATUS_OK)
        report_warning("there are no standard errors: %s", failure_message());
}
