#include "optimize/check.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "optimize/perturbation.h"

static const double default_steps[] = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7};
/* Each unsteady difference costs whole runs, and the adjoint's own error lies above these steps anyway. */
enum { UNSTEADY_STEPS = 5 };

static Ladder ladder_create(size_t step_count, size_t directions) {
    double *block = NEW(double, 5 * step_count + directions * (1 + 2 * step_count));
    return (Ladder){.directions = directions,
                    .step = block,
                    .forward_error = block + step_count,
                    .central_error = block + 2 * step_count,
                    .forward_order = block + 3 * step_count,
                    .central_order = block + 4 * step_count,
                    .adjoint = block + 5 * step_count,
                    .forward = block + 5 * step_count + directions,
                    .central = block + 5 * step_count + directions * (1 + step_count),
                    .best_error = INFINITY};
}

void ladder_release(Ladder *ladder) {
    free(ladder->step);
    *ladder = (Ladder){0};
}

static Status cost_beside(Design *design, Evaluator *evaluate, const Perturbations *set, size_t direction,
                          double step, double *cost) {
    perturbation_apply(set, direction, step, design);
    Status status = design->moves_surfaces ? design_check(design) : STATUS_OK;
    if (status == STATUS_OK) status = evaluate(design, cost, NULL, NULL);
    perturbation_apply(set, direction, 0, design);
    return status;
}

static double observed_order(const double *step, const double *error, size_t index) {
    if (index == 0 || error[index] == 0 || error[index - 1] == 0 || step[index] == step[index - 1]) return 0;
    return log(error[index - 1] / error[index]) / log(step[index - 1] / step[index]);
}

static double distance(size_t count, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) sum = hypot(sum, a[i] - b[i]);
    return sum;
}

static Status add_step(Ladder *ladder, Design *design, Evaluator *evaluate, const Perturbations *set,
                       double cost, double step) {
    const size_t index = ladder->step_count, count = ladder->directions;
    double *forward = ladder->forward + index * count, *central = ladder->central + index * count;
    for (size_t d = 0; d < count; d++) {
        double ahead = 0, behind = 0;
        TRY(cost_beside(design, evaluate, set, d, step, &ahead));
        TRY(cost_beside(design, evaluate, set, d, -step, &behind));
        forward[d] = (ahead - cost) / step;
        central[d] = (ahead - behind) / (2 * step);
    }
    /* At an optimum both derivatives vanish, so the yardstick is never less than the gradient a little way
     * off, which the second difference gives. */
    const double nearby = 1e-6 * 2 * distance(count, forward, central) / step;
    /* Where symmetry hides the controls from the cost, that too is rounding error, which this is above. */
    const double flat = 1e-8 * cost / fmax(1, dense_norm(design->count, set->origin));
    const double scale =
        fmax(fmax(dense_norm(count, central), dense_norm(count, ladder->adjoint)), fmax(nearby, flat));
    ladder->step[index] = step;
    ladder->forward_error[index] = scale > 0 ? distance(count, forward, ladder->adjoint) / scale : 0;
    ladder->central_error[index] = scale > 0 ? distance(count, central, ladder->adjoint) / scale : 0;
    ladder->forward_order[index] = observed_order(ladder->step, ladder->forward_error, index);
    ladder->central_order[index] = observed_order(ladder->step, ladder->central_error, index);
    ladder->best_error = fmin(ladder->best_error, ladder->central_error[index]);
    ladder->step_count++;
    return STATUS_OK;
}

static Status compare(Design *design, Evaluator *evaluate, const CheckOptions *options, double cost,
                      const double *gradient, const double *shape_gradient, Ladder *ladder) {
    const size_t usual = problem_is_unsteady(design->problem) ? UNSTEADY_STEPS : COUNT_OF(default_steps);
    const size_t step_count = options->step_count > 0 ? options->step_count : usual;
    const double *steps = options->step_count > 0 ? options->steps : default_steps;
    Perturbations set = perturbations_create(design, options);
    *ladder = ladder_create(step_count, set.count);
    perturbations_differentiate(&set, design, gradient, shape_gradient, ladder->adjoint);
    for (size_t index = 0; index < step_count; index++) {
        report_progress("step", index, step_count);
        if (add_step(ladder, design, evaluate, &set, cost, steps[index]) != STATUS_OK)
            report_warning("the step %g is left out: %s", steps[index], failure_message());
    }
    report_progress("step", step_count, step_count);
    perturbations_release(&set);
    if (ladder->step_count == 0) return FAIL(STATUS_BREAKDOWN, "every step broke down: give smaller --steps");
    if (ladder->best_error <= options->tolerance) return STATUS_OK;
    return FAIL(
        STATUS_CHECK_FAILED,
        "the gradient is wrong: it differs from central differences by %.2g at best, above the tolerance "
        "%g. Unresolved drops, long steps and the filter all cause that: raise surface.degree, shorten "
        "time.step, or lower surface.filter_alpha",
        ladder->best_error, options->tolerance);
}

Status check_gradient(Design *design, Evaluator *evaluate, const CheckOptions *options,
                      const double *gradient, const double *shape_gradient, Ladder *ladder) {
    Problem *problem = design->problem;
    double *own_gradient = NEW(double, design->count), cost = 0;
    double *own_shape_gradient = NEW(double, design->sphere->nodes * problem->drops);
    *ladder = (Ladder){0};
    /* A difference divides the solver's error by the step, and the static ladder goes down to 1e-7. A case
     * that has loosened the tolerance wants speed, and keeps it. */
    const double tolerance = problem->layer.tolerance;
    if (!problem_is_unsteady(problem) && tolerance <= 1e-10)
        problem->layer.tolerance = fmin(tolerance, 1e-14);
    Status status = evaluate(design, &cost, gradient ? NULL : own_gradient, own_shape_gradient);
    if (status == STATUS_OK)
        status = compare(design, evaluate, options, cost, gradient ? gradient : own_gradient,
                         gradient ? shape_gradient : own_shape_gradient, ladder);
    problem->layer.tolerance = tolerance;
    free(own_shape_gradient);
    free(own_gradient);
    return status;
}
