#include "run/evaluate.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/instant.h"
#include "run/backward.h"
#include "run/forward.h"
#include "run/gradient.h"
#include "store/axes.h"

static Status evaluate_static(const Design *design, double *cost, double *gradient, double *shape_gradient) {
    const Problem *problem = design->problem;
    InstantFlow flow = instant_flow_create(problem);
    InstantAdjoint adjoint = instant_adjoint_create(problem);
    Status status = instant_solve(problem, design->modes, &flow, NULL, NULL);
    *cost = flow.cost;
    if (status == STATUS_OK && gradient)
        status = instant_solve_adjoint(problem, design->modes, &flow, NULL, &adjoint);
    if (status == STATUS_OK && gradient) {
        design_static_gradient(design, adjoint.shape_gradient, adjoint.sensitivity, gradient);
        if (shape_gradient)
            memcpy(shape_gradient, adjoint.shape_gradient,
                   design->sphere->nodes * problem->drops * sizeof *shape_gradient);
    }
    instant_adjoint_release(&adjoint);
    instant_flow_release(&flow);
    return status;
}

static Status evaluate_unsteady(const Design *design, Trajectory *trajectory, double *cost,
                                double *gradient) {
    Forward *forward = forward_create(design->problem, design->modes, trajectory);
    Status status = forward_start(forward);
    if (status == STATUS_OK) status = forward_finish(forward, cost);
    if (status == STATUS_OK) forward_close(forward, false);
    forward_destroy(forward);
    if (status != STATUS_OK || !gradient) return status;
    TRY(backward_run(design->problem, trajectory));
    return gradient_gather(design, trajectory, gradient);
}

Status design_evaluate(const Design *design, double *cost, double *gradient, double *shape_gradient) {
    const Problem *problem = design->problem;
    if (!problem_is_unsteady(problem)) return evaluate_static(design, cost, gradient, shape_gradient);
    const Axes axes = problem_axes(problem, problem->degree);
    Trajectory *trajectory = trajectory_in_memory(&axes, gradient != NULL);
    const Status status = evaluate_unsteady(design, trajectory, cost, gradient);
    trajectory_destroy(trajectory);
    return status;
}

Status design_fitted(const Design *design, double *fitted) {
    const Axes axes = problem_axes(design->problem, design->problem->degree);
    Trajectory *trajectory = trajectory_in_memory(&axes, false);
    Forward *forward = forward_create(design->problem, design->modes, trajectory);
    Status status = forward_start(forward);
    if (status == STATUS_OK) status = forward_finish(forward, &(double){0});
    memcpy(fitted, forward_fitted(forward), design->problem->measurement_count * sizeof *fitted);
    forward_destroy(forward);
    trajectory_destroy(trajectory);
    return status;
}
