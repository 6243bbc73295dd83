#include "evolve/instant.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "evolve/adjoint_flow.h"
#include "evolve/cost.h"
#include "evolve/watch.h"
#include "surface/calculus.h"

/* The nodes of all the drops. */
static size_t all_nodes(const Problem *problem) {
    return 2 * mode_count(problem->degree) * problem->drops;
}

InstantFlow instant_flow_create(const Problem *problem) {
    return (InstantFlow){.velocity = NEW(double, 3 * all_nodes(problem)),
                         .density = NEW(double, 3 * all_nodes(problem)),
                         .drop_velocity = NEW(double, 3 * problem->drops)};
}

void instant_flow_release(InstantFlow *flow) {
    free(flow->velocity);
    free(flow->density);
    free(flow->drop_velocity);
    *flow = (InstantFlow){0};
}

InstantAdjoint instant_adjoint_create(const Problem *problem) {
    return (InstantAdjoint){.velocity = NEW(double, 3 * all_nodes(problem)),
                            .density = NEW(double, 3 * all_nodes(problem)),
                            .shape = NEW(double, all_nodes(problem)),
                            .sensitivity = NEW(double, problem->far_field.count)};
}

void instant_adjoint_release(InstantAdjoint *adjoint) {
    free(adjoint->velocity);
    free(adjoint->density);
    free(adjoint->shape);
    free(adjoint->sensitivity);
    *adjoint = (InstantAdjoint){0};
}

static Status solve_flow(const Problem *problem, const Solver *solver, double *load, InstantFlow *flow,
                         const Probes *probes) {
    const size_t nodes = solver->sphere->nodes;
    const Forcing forcing = {load, &problem->far_field, 0, problem->gravity};
    solver_physical_load(solver, problem->gravity, load);
    memset(flow->density, 0, 3 * all_nodes(problem) * sizeof(double));
    TRY(solver_solve(solver, &forcing, flow->density, flow->velocity, &flow->iterations));
    for (size_t drop = 0; drop < problem->drops; drop++)
        surface_drop_velocity(&solver->surfaces[drop], flow->velocity + 3 * nodes * drop,
                              flow->drop_velocity + 3 * drop);
    flow->cost = cost_running(problem, solver->surfaces, flow->velocity, 0);
    if (!problem_is_unsteady(problem)) flow->cost += cost_closing(problem, solver->surfaces);
    if (probes)
        solver_probe(solver, &forcing, flow->density, probes->count, probes->points, probes->velocity,
                     probes->pressure);
    return watch_cost(flow->cost);
}

Status instant_solve(const Problem *problem, const double *modes, InstantFlow *flow, const Probes *probes) {
    Solver solver = solver_create(problem->degree, problem->drops, problem->fluids, &problem->layer);
    double *load = SCRATCH(double, all_nodes(problem));
    Status status = watch_soundness(problem, solver_set_surfaces(&solver, modes));
    if (status == STATUS_OK) status = solve_flow(problem, &solver, load, flow, probes);
    free(load);
    solver_release(&solver);
    return status;
}

static Status solve_adjoint(const Problem *problem, const Solver *solver, const InstantFlow *flow,
                            InstantAdjoint *adjoint) {
    const Sphere *sphere = solver->sphere;
    double *velocity_modes = SCRATCH(double, 3 * sphere->modes * problem->drops);
    sphere_analyze(sphere, 3 * problem->drops, flow->velocity, velocity_modes);
    memset(adjoint->shape, 0, all_nodes(problem) * sizeof(double));
    memset(adjoint->density, 0, 3 * all_nodes(problem) * sizeof(double));
    const Status status = adjoint_flow_solve(
        problem, solver, &(BaseFlow){0, flow->velocity, velocity_modes, flow->density}, adjoint);
    free(velocity_modes);
    for (size_t drop = 0; drop < problem->drops; drop++)
        cost_add_closing_derivative(problem, drop, &solver->surfaces[drop],
                                    adjoint->shape + sphere->nodes * drop);
    return status;
}

Status instant_solve_adjoint(const Problem *problem, const double *modes, const InstantFlow *flow,
                             InstantAdjoint *adjoint) {
    Solver solver = solver_create(problem->degree, problem->drops, problem->fluids, &problem->layer);
    Status status = watch_soundness(problem, solver_set_surfaces(&solver, modes));
    if (status == STATUS_OK) status = solve_adjoint(problem, &solver, flow, adjoint);
    solver_release(&solver);
    return status;
}
