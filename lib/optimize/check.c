#include "optimize/check.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "model/cost.h"
#include "optimize/perturbation.h"

static const double default_steps[] = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7};
/* Each unsteady difference costs whole runs, and the adjoint's own error lies above these steps anyway. */
enum { UNSTEADY_STEPS = 5 };

static Ladder ladder_create(size_t steps, size_t directions) {
    return (Ladder){.directions = directions,
                    .step = NEW(double, steps),
                    .forward_error = NEW(double, steps),
                    .central_error = NEW(double, steps),
                    .forward_order = NEW(double, steps),
                    .central_order = NEW(double, steps),
                    .scale = NEW(double, directions),
                    .adjoint = NEW(double, directions),
                    .forward = NEW_ROWS(double, steps, directions),
                    .central = NEW_ROWS(double, steps, directions),
                    .best_error = INFINITY};
}

void ladder_release(Ladder *ladder) {
    FREE(ladder->step, ladder->forward_error, ladder->central_error, ladder->forward_order,
         ladder->central_order, ladder->scale, ladder->adjoint, ladder->forward, ladder->central);
    *ladder = (Ladder){0};
}

static double observed_order(const double *step, const double *error, size_t index) {
    if (index == 0 || error[index] == 0 || error[index - 1] == 0 || step[index] == step[index - 1]) return 0;
    return log(error[index - 1] / error[index]) / log(step[index - 1] / step[index]);
}

/* Between derivatives along the directions, each times its scale. `b` may be NULL for zero. */
static double distance(const Ladder *ladder, const double *a, const double *b) {
    double sum = 0;
    for (size_t d = 0; d < ladder->directions; d++)
        sum = hypot(sum, (a[d] - (b ? b[d] : 0)) * ladder->scale[d]);
    return sum;
}

typedef struct {
    Design *design;
    Evaluator *evaluate;
    const CheckOptions *options;
    Perturbations set;
    double cost;  /* NaN until it is known, at the differences' tolerance */
    double noise; /* of the cost, at that tolerance */
    bool depends; /* some step has changed the cost by more than that */
} Check;

static Status cost_beside(const Check *check, size_t direction, double step, double *cost) {
    Design *design = check->design;
    perturbation_apply(&check->set, direction, step, design);
    Status status = design->moves_surfaces ? design_check(design) : STATUS_OK;
    if (status == STATUS_OK) status = check->evaluate(design, cost, NULL, NULL);
    perturbation_apply(&check->set, direction, 0, design);
    return status;
}

static double step_along(const Check *check, size_t direction, double step) {
    return check->options->step_count > 0 ? step : step * check->set.scale[direction];
}

static Status add_step(Ladder *ladder, Check *check, double step) {
    const size_t index = ladder->step_count, count = ladder->directions;
    double *forward = ladder->forward + index * count, *central = ladder->central + index * count,
           curvature = 0, change = 0;
    for (size_t d = 0; d < count; d++) {
        const double length = step_along(check, d, step);
        double ahead = 0, behind = 0;
        TRY(cost_beside(check, d, length, &ahead));
        TRY(cost_beside(check, d, -length, &behind));
        forward[d] = (ahead - check->cost) / length;
        central[d] = (ahead - behind) / (2 * length);
        change = fmax(change, fmax(fabs(ahead - check->cost), fabs(behind - check->cost)));
        const double bend = ahead + behind - 2 * check->cost;
        if (fabs(bend) > check->noise) curvature = hypot(curvature, bend * pow(ladder->scale[d] / length, 2));
    }
    check->depends |= change > check->noise;
    /* At an optimum both derivatives vanish, so the yardstick is never less than the gradient a little way
     * off. Where there is nothing but noise, nothing agrees. */
    const double nearby = 1e-6 * curvature, slope = distance(ladder, ladder->adjoint, NULL),
                 size = fmax(fmax(distance(ladder, central, NULL), slope), nearby);
    const bool tells = fmax(change, slope) > check->noise && size > 0;
    ladder->step[index] = step;
    ladder->forward_error[index] = tells ? distance(ladder, forward, ladder->adjoint) / size : 1;
    ladder->central_error[index] = tells ? distance(ladder, central, ladder->adjoint) / size : 1;
    ladder->forward_order[index] = observed_order(ladder->step, ladder->forward_error, index);
    ladder->central_order[index] = observed_order(ladder->step, ladder->central_error, index);
    ladder->best_error = fmin(ladder->best_error, ladder->central_error[index]);
    ladder->step_count++;
    return STATUS_OK;
}

/* A difference divides the noise of error-controlled steps by its own step, so its runs get a tighter
 * tolerance than the gradient's. One tolerance serves the whole ladder, for the runs on either side to be
 * alike: that which suits its third step, or its last. */
static void tighten_steps(const Check *check, const double *steps, size_t count) {
    const double tightest = 1e-10;
    TimeOptions *time = &check->design->problem->time;
    double part = INFINITY;
    for (size_t d = 0; d < check->set.count; d++)
        part = fmin(part, step_along(check, d, steps[count > 2 ? 2 : count - 1]) / check->set.scale[d]);
    if (!time->fixed)
        time->tolerance = fmin(time->tolerance, fmax(check->options->tolerance * part, tightest));
}

static double noise_of(const Design *design, double cost) {
    const Problem *problem = design->problem;
    const bool controlled = problem_is_unsteady(problem) && !problem->time.fixed;
    const double rounding = 1e-12, of_steps = controlled ? problem->time.tolerance : 0,
                 error = fmax(fmax(problem->layer.tolerance, of_steps), rounding);
    SCOPED double *scale = NEW(double, design->count);
    return error * cost_sensitivity(cost, design_scales(design, scale), error);
}

static Status judge(const Check *check, const Ladder *ladder) {
    const double tolerance = check->options->tolerance;
    const bool vanishes = distance(ladder, ladder->adjoint, NULL) <= check->noise;
    if (ladder->step_count == 0) return FAIL(STATUS_BREAKDOWN, "every step broke down: give smaller --steps");
    if (vanishes && !check->depends)
        return FAIL(
            STATUS_CHECK_FAILED,
            "there is nothing to check: the gradient vanishes, and no step changes the cost by more than "
            "its noise of %.1e. Give a cost that depends on the controls, or longer --steps",
            check->noise);
    if (ladder->best_error > tolerance)
        return FAIL(
            STATUS_CHECK_FAILED,
            "the gradient is wrong: it differs from central differences by %.2g at best, above the tolerance "
            "%g. Unresolved drops, long steps and the filter all cause that: raise surface.degree, %s, or "
            "lower surface.filter_alpha",
            ladder->best_error, tolerance,
            check->design->problem->time.fixed ? "shorten time.step" : "tighten the tolerances");
    if (vanishes)
        report_warning("the gradient vanishes at this design, so the check shows little: try another");
    return STATUS_OK;
}

static Status compare(Check *check, const double *gradient, const double *shape_gradient, Ladder *ladder) {
    const CheckOptions *options = check->options;
    const Problem *problem = check->design->problem;
    const size_t usual = problem_is_unsteady(problem) ? UNSTEADY_STEPS : COUNT_OF(default_steps);
    const size_t count = options->step_count > 0 ? options->step_count : usual;
    const double *steps = options->step_count > 0 ? options->steps : default_steps;
    *ladder = ladder_create(count, check->set.count);
    memcpy(ladder->scale, check->set.scale, check->set.count * sizeof(double));
    perturbations_differentiate(&check->set, check->design, gradient, shape_gradient, ladder->adjoint);
    tighten_steps(check, steps, count);
    if (isnan(check->cost)) TRY(check->evaluate(check->design, &check->cost, NULL, NULL));
    check->noise = noise_of(check->design, check->cost);
    for (size_t index = 0; index < count; index++) {
        report_progress("ladder", index, count);
        if (add_step(ladder, check, steps[index]) != STATUS_OK)
            report_warning("the step %g is left out: %s", steps[index], failure_message());
    }
    report_progress("ladder", count, count);
    return judge(check, ladder);
}

/* Bumps check the shape gradient, so the controls' gradient, which the optimiser uses, must be shown to
 * follow from that. */
static Status check_chain_rule(const Check *check, const double *gradient, const double *shape_gradient,
                               Ladder *ladder) {
    const Design *design = check->design;
    const ControlBlock *block = &design->blocks[design->block_count - 1];
    SCOPED double *implied = NEW(double, design->count),
                  *sensitivity = NEW(double, problem_channels(design->problem));
    design_static_gradient(design, shape_gradient, sensitivity, implied);
    const double size = fmax(dense_norm(block->count, implied + block->first),
                             dense_norm(block->count, gradient + block->first));
    dense_add(design->count, -1, gradient, implied);
    const double error = size > 0 ? dense_norm(block->count, implied + block->first) / size : 0;
    if (error <= check->options->tolerance) return STATUS_OK;
    ladder->best_error = fmax(ladder->best_error, error);
    return FAIL(STATUS_CHECK_FAILED,
                "the gradient is wrong: /gradient/value differs by %.2g from what /gradient/shape implies; "
                "run gradient again",
                error);
}

Status check_gradient(Design *design, Evaluator *evaluate, const CheckOptions *options,
                      const double *gradient, const double *shape_gradient, Ladder *ladder) {
    Problem *problem = design->problem;
    const Problem as_given = *problem;
    SCOPED double *own_gradient = NEW(double, design->count),
                  *own_shape_gradient = NEW(double, design->sphere->nodes * problem->drops);
    *ladder = (Ladder){0};
    /* A difference divides the solver's error by the step, and the static ladder goes down to 1e-7. A case
     * that has loosened the tolerance wants speed, and keeps it. */
    if (!problem_is_unsteady(problem) && problem->layer.tolerance <= 1e-10)
        problem->layer.tolerance = fmin(problem->layer.tolerance, 1e-14);

    Check check = {design, evaluate, options, perturbations_create(design, options), .cost = NAN};
    Status status = STATUS_OK;
    if (!gradient) {
        status = evaluate(design, &check.cost, own_gradient, own_shape_gradient);
        gradient = own_gradient;
        shape_gradient = own_shape_gradient;
        if (problem_is_unsteady(problem) && !problem->time.fixed) check.cost = NAN;
    }
    if (status == STATUS_OK) status = compare(&check, gradient, shape_gradient, ladder);
    if (status == STATUS_OK && perturbations_have_bumps(design))
        status = check_chain_rule(&check, gradient, shape_gradient, ladder);
    problem->layer = as_given.layer;
    problem->time = as_given.time;
    perturbations_release(&check.set);
    return status;
}
