#include "model/instant.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/adjoint_flow.h"
#include "model/cost.h"
#include "physics/transport.h"
#include "surface/calculus.h"

/* The nodes of all the drops. */
static size_t all_nodes(const Problem *problem) {
    return 2 * mode_count(problem->degree) * problem->drops;
}

InstantFlow instant_flow_create(const Problem *problem) {
    return (InstantFlow){.velocity = NEW(double, 3 * all_nodes(problem)),
                         .density = NEW(double, 3 * all_nodes(problem)),
                         .drop_velocity = NEW(double, 3 * problem->drops),
                         .stresslet = NEW(double, 9 * problem->drops)};
}

void instant_flow_release(InstantFlow *flow) {
    FREE(flow->velocity, flow->density, flow->drop_velocity, flow->stresslet);
    *flow = (InstantFlow){0};
}

InstantAdjoint instant_adjoint_create(const Problem *problem) {
    return (InstantAdjoint){.velocity = NEW(double, 3 * all_nodes(problem)),
                            .density = NEW(double, 3 * all_nodes(problem)),
                            .shape_gradient = NEW(double, all_nodes(problem)),
                            .sensitivity = NEW(double, problem_channels(problem))};
}

void instant_adjoint_release(InstantAdjoint *adjoint) {
    FREE(adjoint->velocity, adjoint->density, adjoint->shape_gradient, adjoint->sensitivity);
    *adjoint = (InstantAdjoint){0};
}

static Status solve_flow(Model *model, const double *modes, InstantFlow *flow, Estimator *estimator,
                         const Probes *probes) {
    const Problem *problem = model->problem;
    const Solver *solver = &model->solver;
    TRY(model_set(model, problem->time.start, NULL, modes));
    TRY(model_check(model, CHECK_STEP, &(size_t){0}));
    TRY(model_solve(model, problem->time.start));
    if (estimator) estimator_measure(estimator, model);
    memcpy(flow->velocity, model->velocity, 3 * all_nodes(problem) * sizeof(double));
    memcpy(flow->density, model->density, 3 * all_nodes(problem) * sizeof(double));
    flow->iterations = model->iterations;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const size_t start = 3 * solver->sphere->nodes * drop;
        surface_drop_velocity(&solver->surfaces[drop], flow->velocity + start,
                              flow->drop_velocity + 3 * drop);
        surface_stresslet(&solver->surfaces[drop], flow->density + start, flow->stresslet + 9 * drop);
    }
    model_outputs(model, problem->time.start, flow->outputs);
    flow->cost = cost_running(problem, solver->surfaces, flow->velocity, problem->time.start);
    if (!problem_is_unsteady(problem)) flow->cost += cost_closing(problem, solver->surfaces);

    if (probes)
        solver_probe(solver, &model->forcing, flow->density, probes->count, probes->points, probes->velocity,
                     probes->pressure);
    return cost_check(flow->cost);
}

Status instant_solve(const Problem *problem, const double *modes, InstantFlow *flow, Estimator *estimator,
                     const Probes *probes) {
    Model model = model_create(problem, problem->degree);
    const Status status = solve_flow(&model, modes, flow, estimator, probes);
    model_release(&model);
    return status;
}

/* Near an optimum the adjoint flow dies out, and what is left of it is the forward flow's error. So it is
 * measured like a flow that is coming to rest, from the speed that it would have if a tenth of the forward
 * flow's slip were normal. */
static void recall_adjoint_speeds(const Model *model, const InstantFlow *flow, Estimator *estimator) {
    const Problem *problem = model->problem;
    const Surface *surfaces = model->solver.surfaces;
    const size_t nodes = surfaces->sphere->nodes;
    double *velocity = DUPLICATE(double, flow->velocity, 3 * all_nodes(problem)), slips = 0;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        double *own = velocity + 3 * nodes * drop, mean[3];
        surface_drop_velocity(&surfaces[drop], own, mean);
        for (size_t i = 0; i < 3 * nodes; i++) own[i] -= mean[i / nodes];
        const double slip = surface_root_mean_square(&surfaces[drop], own) / 10;
        for (size_t i = 0; i < 3 * nodes; i++)
            own[i] = flow->velocity[3 * nodes * drop + i] + slip * surfaces[drop].normal[i];
        slips += slip;
    }
    const double gain = cost_running(problem, surfaces, velocity, problem->time.start) -
                        cost_running(problem, surfaces, flow->velocity, problem->time.start);
    for (size_t drop = 0; slips > 0 && drop < problem->drops; drop++)
        estimator->memory[drop].top_speed = fabs(gain) / (2 * M_PI * slips * surface_radius(&surfaces[drop]) *
                                                          (1 + problem->fluids[drop].viscosity_ratio));
    free(velocity);
}

/* A new array, as BaseFlow has it. */
static double *inner_traction(const Model *model, const InstantFlow *flow) {
    const Problem *problem = model->problem;
    const size_t nodes = model->solver.sphere->nodes;
    double *inner = SCRATCH(double, 3 * all_nodes(problem));
    if (problem_needs_traction(problem)) {
        const Forcing forcing = model_forcing(model, 0);
        solver_inner_traction(&model->solver, &forcing, flow->density, inner);
        return inner;
    }
    for (size_t drop = 0; drop < problem->drops; drop++)
        inner_from_density(problem->fluids[drop].viscosity_ratio, nodes, flow->density + 3 * nodes * drop,
                           inner + 3 * nodes * drop);
    return inner;
}

static Status solve_adjoint(Model *model, const double *modes, const InstantFlow *flow, Estimator *estimator,
                            InstantAdjoint *adjoint) {
    const Problem *problem = model->problem;
    const Sphere *sphere = model->solver.sphere;
    TRY(model_set(model, 0, NULL, modes));
    SCOPED double *velocity_modes = SCRATCH(double, 3 * sphere->modes * problem->drops),
                  *inner = inner_traction(model, flow);
    sphere_analyze(sphere, 3 * problem->drops, flow->velocity, velocity_modes);
    SCOPED DropAdjoint *adjoints = SCRATCH(DropAdjoint, problem->drops);
    for (size_t drop = model->own.first; drop < model->own.end; drop++)
        adjoints[drop] = drop_adjoint_create(model, drop, NULL);
    const Status status = adjoint_flow_solve(model, &(BaseFlow){0, flow->velocity, velocity_modes, inner},
                                             adjoints, adjoint->sensitivity);
    for (size_t drop = model->own.first; drop < model->own.end; drop++) {
        memcpy(adjoint->shape_gradient + sphere->nodes * drop, adjoints[drop].position.source,
               sphere->nodes * sizeof(double));
        drop_adjoint_release(&adjoints[drop]);
    }
    TRY(status);
    ranks_share(problem->drops, sphere->nodes, adjoint->shape_gradient);
    if (estimator) {
        recall_adjoint_speeds(model, flow, estimator);
        estimator_measure(estimator, model);
    }
    memcpy(adjoint->velocity, model->velocity, 3 * all_nodes(problem) * sizeof(double));
    memcpy(adjoint->density, model->density, 3 * all_nodes(problem) * sizeof(double));
    adjoint->iterations = model->iterations;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        double *own = adjoint->shape_gradient + sphere->nodes * drop;
        cost_add_closing_derivative(problem, drop, &model->solver.surfaces[drop], own);
        SCOPED double *jump = NEW(double, 3 * sphere->nodes);
        field_subtract_carried(sphere->nodes, own, model->solver.surfaces[drop].normal, jump);
        adjoint_flow_add_by_center(model, drop, jump, adjoint->sensitivity + problem->far_field.count);
    }
    return STATUS_OK;
}

Status instant_solve_adjoint(const Problem *problem, const double *modes, const InstantFlow *flow,
                             Estimator *estimator, InstantAdjoint *adjoint) {
    Model model = model_create(problem, problem->degree);
    const Status status = solve_adjoint(&model, modes, flow, estimator, adjoint);
    model_release(&model);
    return status;
}
