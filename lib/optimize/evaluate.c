#include "optimize/evaluate.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "evolve/adjoint.h"
#include "evolve/forward.h"
#include "evolve/instant.h"

static Status evaluate_static(const Design *design, double *cost, double *gradient, double *shape) {
    const Problem *problem = design->problem;
    InstantFlow flow = instant_flow_create(problem);
    InstantAdjoint adjoint = instant_adjoint_create(problem);
    Status status = instant_solve(problem, design->modes, &flow, NULL);
    *cost = flow.cost;
    if (status == STATUS_OK && gradient)
        status = instant_solve_adjoint(problem, design->modes, &flow, &adjoint);
    if (status == STATUS_OK && gradient) {
        design_static_gradient(design, adjoint.shape, adjoint.sensitivity, gradient);
        if (shape) memcpy(shape, adjoint.shape, design->sphere->nodes * problem->drops * sizeof *shape);
    }
    instant_adjoint_release(&adjoint);
    instant_flow_release(&flow);
    return status;
}

static Status run_forward(Forward *forward, size_t steps, size_t size, double *records, Snapshot *last) {
    for (size_t step = 0; step < steps; step++) {
        TRY(forward_observe(forward, last));
        TRY(forward_advance(forward, records ? records + step * size : NULL));
    }
    return forward_observe(forward, last);
}

static Status run_adjoint(const Design *design, const Timeline *timeline, const double *final_modes,
                          const double *records, double *gradient) {
    const Problem *problem = design->problem;
    Adjoint *adjoint = adjoint_create(problem, timeline, final_modes);
    double *sensitivity = NEW(double, MAX_STAGES * problem->far_field.count);
    Status status = STATUS_OK;
    memset(gradient, 0, design->count * sizeof *gradient);
    for (size_t step = timeline->steps; step-- > 0 && status == STATUS_OK;) {
        status = adjoint_retreat(adjoint, step, records + step * record_size(problem), sensitivity);
        design_add_step_gradient(design, timeline_time(timeline, step), timeline_time(timeline, step + 1),
                                 sensitivity, gradient);
    }
    free(sensitivity);
    adjoint_destroy(adjoint);
    return status;
}

Status design_evaluate(const Design *design, double *cost, double *gradient, double *shape) {
    const Problem *problem = design->problem;
    if (!problem_is_unsteady(problem)) return evaluate_static(design, cost, gradient, shape);
    Timeline timeline;
    TRY(timeline_create(problem, design->modes, &timeline));
    const size_t size = record_size(problem);
    double *records = gradient ? memory_scratch(timeline.steps, size * sizeof(double)) : NULL;
    Forward *forward = forward_create(problem, &timeline, design->modes);
    Snapshot last = {0};
    Status status = run_forward(forward, timeline.steps, size, records, &last);
    *cost = last.cost;
    if (status == STATUS_OK && gradient)
        status = run_adjoint(design, &timeline, last.modes, records, gradient);
    forward_destroy(forward);
    free(records);
    timeline_release(&timeline);
    return status;
}
