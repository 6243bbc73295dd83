#include "run/evaluate.h"

#include <string.h>

#include "base/memory.h"
#include "model/cost.h"
#include "model/instant.h"
#include "run/backward.h"
#include "run/forward.h"
#include "store/axes.h"
#include "store/steps.h"

static Status evaluate_static(const Design *design, double *cost, double *gradient, double *shape_gradient) {
    const Problem *problem = design->problem;
    SCOPED_BY(instant_flow_release) InstantFlow flow = instant_flow_create(problem);
    SCOPED_BY(instant_adjoint_release) InstantAdjoint adjoint = instant_adjoint_create(problem);
    TRY(instant_solve(problem, design->modes, &flow, NULL, NULL));
    *cost = flow.cost;
    if (!gradient) return STATUS_OK;
    TRY(instant_solve_adjoint(problem, design->modes, &flow, NULL, &adjoint));
    design_static_gradient(design, adjoint.shape_gradient, adjoint.sensitivity, gradient);
    if (shape_gradient)
        memcpy(shape_gradient, adjoint.shape_gradient,
               design->sphere->nodes * problem->drops * sizeof *shape_gradient);
    return STATUS_OK;
}

/* Integrates the sensitivities over time, with the weights of the scheme's stages. */
static Status add_steps(const Problem *problem, Trajectory *trajectory, double *by_knot) {
    const Tableau *scheme = scheme_of(problem->time.method);
    for (size_t step = trajectory_stored(trajectory, AXIS_STEP); step-- > 0;) {
        const double *times = NULL, *sensitivity = NULL;
        TRY(trajectory_get(trajectory, "/adjoint/stage_time", step, &times));
        TRY(trajectory_get(trajectory, "/adjoint/stage_sensitivity", step, &sensitivity));
        const double length = times[scheme->stages - 1] - times[0];
        for (size_t stage = 0; stage < scheme->stages; stage++)
            cost_add_instant_to_knots(problem, times[stage], scheme->weight[stage] * length,
                                      sensitivity + stage * problem->far_field.count, by_knot);
    }
    return STATUS_OK;
}

Status gradient_gather(const Design *design, Trajectory *trajectory, double *gradient) {
    const Problem *problem = design->problem;
    SCOPED double *by_knot = NEW(double, far_field_knots(&problem->far_field)), *by_parameter = NULL;
    if (problem->far_field.count > 0) TRY(add_steps(problem, trajectory, by_knot));
    if (problem->parameter_count > 0)
        TRY(trajectory_get_whole(trajectory, "/adjoint/parameter_sensitivity", &by_parameter));
    cost_add_closing_to_knots(problem, by_knot);
    design_gradient(design, &(Derivatives){by_knot, by_parameter, NULL}, gradient);
    return STATUS_OK;
}

/* The gradient and the fitted values may each be NULL. */
static Status evaluate_unsteady(const Design *design, double *cost, double *gradient, double *fitted) {
    const Problem *problem = design->problem;
    const Axes axes = problem_axes(problem, problem->degree);
    Trajectory *trajectory = trajectory_in_memory(&axes, gradient != NULL);
    Forward *forward = forward_create(problem, design->modes, trajectory);
    Status status = forward_start(forward);
    if (status == STATUS_OK) status = forward_finish(forward, cost);
    if (status == STATUS_OK) forward_close(forward, false);
    if (fitted) memcpy(fitted, forward_fitted(forward), problem->measurement_count * sizeof *fitted);
    forward_destroy(forward);
    if (status == STATUS_OK && gradient) status = backward_run(problem, trajectory);
    if (status == STATUS_OK && gradient) status = gradient_gather(design, trajectory, gradient);
    trajectory_destroy(trajectory);
    return status;
}

Status design_evaluate(const Design *design, double *cost, double *gradient, double *shape_gradient) {
    return problem_is_unsteady(design->problem) ? evaluate_unsteady(design, cost, gradient, NULL)
                                                : evaluate_static(design, cost, gradient, shape_gradient);
}

Status design_fitted(const Design *design, double *fitted) {
    return evaluate_unsteady(design, &(double){0}, NULL, fitted);
}
