#include "optimize/check.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "optimize/evaluate.h"
#include "optimize/perturbation.h"

static const double default_steps[] = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7};
/* Each unsteady difference costs whole runs, and the adjoint's own error lies above these rungs anyway. */
enum { UNSTEADY_RUNGS = 5 };

static Ladder ladder_create(size_t rungs, size_t directions) {
    double *block = NEW(double, 5 * rungs + directions * (1 + 2 * rungs));
    return (Ladder){.directions = directions,
                    .step = block,
                    .forward_error = block + rungs,
                    .central_error = block + 2 * rungs,
                    .forward_order = block + 3 * rungs,
                    .central_order = block + 4 * rungs,
                    .adjoint = block + 5 * rungs,
                    .forward = block + 5 * rungs + directions,
                    .central = block + 5 * rungs + directions * (1 + rungs),
                    .best_error = INFINITY};
}

void ladder_release(Ladder *ladder) {
    free(ladder->step);
    *ladder = (Ladder){0};
}

static Status cost_beside(Design *design, const Perturbations *set, size_t direction, double step,
                          double *cost) {
    perturbation_apply(set, direction, step, design);
    Status status = design->kind == CONTROL_FLOW ? STATUS_OK : design_check(design);
    if (status == STATUS_OK) status = design_evaluate(design, cost, NULL, NULL);
    perturbation_apply(set, direction, 0, design);
    return status;
}

static double observed_order(const double *step, const double *error, size_t rung) {
    if (rung == 0 || error[rung] == 0 || error[rung - 1] == 0 || step[rung] == step[rung - 1]) return 0;
    return log(error[rung - 1] / error[rung]) / log(step[rung - 1] / step[rung]);
}

static double distance(size_t count, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) sum = hypot(sum, a[i] - b[i]);
    return sum;
}

static Status add_rung(Ladder *ladder, Design *design, const Perturbations *set, double cost, double step) {
    const size_t rung = ladder->rungs, count = ladder->directions;
    double *forward = ladder->forward + rung * count, *central = ladder->central + rung * count;
    for (size_t d = 0; d < count; d++) {
        double ahead = 0, behind = 0;
        TRY(cost_beside(design, set, d, step, &ahead));
        TRY(cost_beside(design, set, d, -step, &behind));
        forward[d] = (ahead - cost) / step;
        central[d] = (ahead - behind) / (2 * step);
    }
    /* At an optimum both derivatives vanish, so the yardstick is never less than the gradient a little way
     * off, which the second difference gives. */
    const double nearby = 1e-6 * 2 * distance(count, forward, central) / step;
    /* Where symmetry hides the controls from the cost, that too is rounding error, which this is above. */
    const double flat = 1e-8 * cost / fmax(1, dense_norm(set->size, set->origin));
    const double scale =
        fmax(fmax(dense_norm(count, central), dense_norm(count, ladder->adjoint)), fmax(nearby, flat));
    ladder->step[rung] = step;
    ladder->forward_error[rung] = scale > 0 ? distance(count, forward, ladder->adjoint) / scale : 0;
    ladder->central_error[rung] = scale > 0 ? distance(count, central, ladder->adjoint) / scale : 0;
    ladder->forward_order[rung] = observed_order(ladder->step, ladder->forward_error, rung);
    ladder->central_order[rung] = observed_order(ladder->step, ladder->central_error, rung);
    ladder->best_error = fmin(ladder->best_error, ladder->central_error[rung]);
    ladder->rungs++;
    return STATUS_OK;
}

static Status climb(Design *design, const CheckOptions *options, double cost, const double *gradient,
                    const double *shape, Ladder *ladder) {
    const size_t usual = problem_is_unsteady(design->problem) ? UNSTEADY_RUNGS : COUNT_OF(default_steps);
    const size_t rungs = options->rungs > 0 ? options->rungs : usual;
    const double *steps = options->rungs > 0 ? options->steps : default_steps;
    Perturbations set = perturbations_create(design, options);
    *ladder = ladder_create(rungs, set.count);
    perturbations_differentiate(&set, design, gradient, shape, ladder->adjoint);
    for (size_t rung = 0; rung < rungs; rung++) {
        report_progress("step", rung, rungs);
        if (add_rung(ladder, design, &set, cost, steps[rung]) != STATUS_OK)
            report_warning("the step %g is left out: %s", steps[rung], failure_message());
    }
    report_progress("step", rungs, rungs);
    perturbations_release(&set);
    if (ladder->rungs == 0) return FAIL(STATUS_BREAKDOWN, "every step broke down: give smaller --steps");
    if (ladder->best_error <= options->tolerance) return STATUS_OK;
    return FAIL(
        STATUS_CHECK_FAILED,
        "the gradient is wrong: it differs from central differences by %.2g at best, above the tolerance "
        "%g. Unresolved drops, long steps and the filter all cause that: raise surface.degree, shorten "
        "time.step, or lower surface.filter_alpha",
        ladder->best_error, options->tolerance);
}

Status check_gradient(Design *design, const CheckOptions *options, const double *gradient,
                      const double *shape, Ladder *ladder) {
    Problem *problem = design->problem;
    double *own_gradient = NEW(double, design->count), cost = 0;
    double *own_shape = NEW(double, design->sphere->nodes * problem->drops);
    *ladder = (Ladder){0};
    /* A difference divides the solver's error by the step, and the static ladder goes down to 1e-7. A case
     * that has loosened the tolerance wants speed, and keeps it. */
    const double tolerance = problem->layer.tolerance;
    if (!problem_is_unsteady(problem) && tolerance <= 1e-10)
        problem->layer.tolerance = fmin(tolerance, 1e-14);
    Status status = design_evaluate(design, &cost, gradient ? NULL : own_gradient, own_shape);
    if (status == STATUS_OK)
        status = climb(design, options, cost, gradient ? gradient : own_gradient,
                       gradient ? shape : own_shape, ladder);
    problem->layer.tolerance = tolerance;
    free(own_shape);
    free(own_gradient);
    return status;
}
