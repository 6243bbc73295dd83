#include "run/fit_report.h"

#include <math.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "optimize/uncertainty.h"
#include "run/evaluate.h"

enum { MOST_CONTROLS = 60 };

/* In the controls' scales: far above the noise of the time steps, and far below what a standard error needs.
 */
static const double DIFFERENCE = 2e-3;

/* A correlation of 0.99 with the other controls, and a change of the misfits that no camera sees. */
static const double MOST_INFLATION = 50, LEAST_EFFECT = 1e-4;

static Status find_misfits(const Design *design, double *misfit) {
    const Problem *problem = design->problem;
    TRY(design_fitted(design, misfit));
    for (size_t i = 0; i < problem->measurement_count; i++)
        misfit[i] = measurement_misfit(&problem->measurements[i], misfit[i]);
    return STATUS_OK;
}

/* jacobian[control][measurement], by the controls over their scales. */
static Status find_jacobian(Design *design, const double *scale, const double *misfit, double *jacobian) {
    const size_t count = design->problem->measurement_count;
    for (size_t k = 0; k < design->count; k++, jacobian += count) {
        const double value = design->control[k],
                     step = value + DIFFERENCE * scale[k] > design->upper[k] ? -DIFFERENCE : DIFFERENCE;
        design->control[k] = value + step * scale[k];
        design_set(design, design->control);
        const Status status = find_misfits(design, jacobian);
        design->control[k] = value;
        design_set(design, design->control);
        TRY(status);
        dense_add(count, -1, misfit, jacobian);
        dense_scale(count, 1 / step, jacobian);
    }
    return STATUS_OK;
}

static void report_control(const Design *design, size_t k, const Uncertainty *each, double scale) {
    char *name = design_control_name(design, k), *other = design_control_name(design, each[k].likest);
    const bool bound = design->control[k] == design->lower[k] || design->control[k] == design->upper[k];
    const bool named_already = each[k].likest < k && each[each[k].likest].likest == k &&
                               each[each[k].likest].inflation > MOST_INFLATION;
    report_note("  %s = %.10g +- %.2g%s", name, design->control[k], scale * each[k].standard_error,
                bound ? ", on its bound" : "");
    if (each[k].effect < LEAST_EFFECT)
        report_warning(
            "the data hardly depend on %s, so its value means little; fix it, or measure what it changes",
            name);
    else if (each[k].inflation > MOST_INFLATION && !named_already)
        report_warning("the data cannot tell %s apart from %s%s: its standard error is %.2g times what it "
                       "would be alone; fix one of them, or add data from another flow",
                       name, other, design->count > 2 ? " and the rest" : "", sqrt(each[k].inflation));
    free(other);
    free(name);
}

static void put_errors(const Design *design, const double *scale, const double *misfit,
                       const double *jacobian, Writer *writer) {
    const Problem *problem = design->problem;
    size_t *group = NEW(size_t, problem->measurement_count);
    for (size_t i = 0; i < problem->measurement_count; i++)
        group[i] = problem->measurements[i].drop * QUANTITIES + problem->measurements[i].quantity;
    Uncertainty *each = NEW(Uncertainty, design->count);
    uncertainty_find(&(LeastSquares){problem->measurement_count, design->count, problem->drops * QUANTITIES,
                                     misfit, group, jacobian},
                     each);
    double *error = NEW(double, 2 * design->count), *inflation = error + design->count;
    for (size_t k = 0; k < design->count; k++) {
        error[k] = scale[k] * each[k].standard_error;
        inflation[k] = each[k].inflation;
        report_control(design, k, each, scale[k]);
    }
    writer_put(writer, "/fit/standard_error", error);
    writer_put(writer, "/fit/inflation", inflation);
    free(error);
    free(each);
    free(group);
}

static Status report_errors(Design *design, const double *misfit, Writer *writer) {
    const size_t count = design->problem->measurement_count;
    if (count <= design->count)
        return FAIL(
            STATUS_BAD_INPUT,
            "the data cannot tell the controls apart from noise, with %zu measurements for %zu of them",
            count, design->count);
    if (design->count > MOST_CONTROLS)
        return FAIL(STATUS_BAD_INPUT, "they take a run for each control, and there are more than %d",
                    MOST_CONTROLS);
    double *scale = NEW_ROWS(double, design->count, 1 + count), *jacobian = scale + design->count;
    design_scales(design, scale);
    const Status status = find_jacobian(design, scale, misfit, jacobian);
    if (status == STATUS_OK) put_errors(design, scale, misfit, jacobian, writer);
    free(scale);
    return status;
}

void fit_report(Design *design, Writer *writer) {
    const size_t count = design->problem->measurement_count;
    double *misfit = NEW(double, count);
    Status status = find_misfits(design, misfit);
    if (status == STATUS_OK) {
        const double rms = dense_norm(count, misfit) / sqrt((double)count);
        report_note("the r.m.s. misfit of %zu measurements is %.3g, with lengths in radii", count, rms);
        writer_put_scalar(writer, "/fit/rms", rms);
        status = report_errors(design, misfit, writer);
    }
    if (status != STATUS_OK) report_warning("there are no standard errors: %s", failure_message());
    free(misfit);
}
