#include "evolve/adjoint_flow.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "evolve/cost.h"
#include "evolve/sources.h"
#include "surface/calculus.h"

static void set_source(const Problem *problem, const Surface *surface, size_t drop, const BaseFlow *base,
                       InstantAdjoint *result) {
    const Sphere *sphere = surface->sphere;
    const Fluid *fluid = &problem->fluids[drop];
    const size_t nodes = sphere->nodes, start = 3 * nodes * drop;
    double *gradient = SCRATCH(double, 21 * nodes + 3 * sphere->modes),
           *adjoint_gradient = gradient + 9 * nodes;
    double *adjoint_laplacian = gradient + 18 * nodes, *adjoint_modes = gradient + 21 * nodes;
    if (fluid->viscosity_ratio != 1 || problem->cost.normal_velocity != 0)
        surface_differentiate(surface, 3, base->velocity_modes + 3 * sphere->modes * drop, gradient, NULL);
    sphere_analyze(sphere, 3, result->velocity + start, adjoint_modes);
    surface_differentiate(surface, 3, adjoint_modes, adjoint_gradient, adjoint_laplacian);

    double *source = result->shape + nodes * drop;
    for (size_t i = 0; i < nodes; i++)
        source[i] = vec3_dot(vec3_from(problem->gravity), vec3_at(result->velocity + start, nodes, i));
    cost_add_running_derivative(problem, drop, surface, base->velocity + start, gradient, base->time, source);
    add_viscous_source(surface, fluid->viscosity_ratio, gradient, base->density + start, adjoint_gradient,
                       result->density + start, source);
    add_capillary_source(surface, 1 / fluid->capillary, adjoint_gradient, adjoint_laplacian, source);
    free(gradient);
}

static double flow_sensitivity(const Flow *flow, const Solver *solver, const double *adjoint_density) {
    const size_t nodes = solver->sphere->nodes;
    double *velocity = SCRATCH(double, 3 * nodes), sum = 0;
    for (size_t drop = 0; drop < solver->drops; drop++) {
        memset(velocity, 0, 3 * nodes * sizeof *velocity);
        flow_add_velocity(flow, 1, nodes, solver->surfaces[drop].points, velocity);
        sum -= surface_inner_product(&solver->surfaces[drop], adjoint_density + 3 * nodes * drop, velocity);
    }
    free(velocity);
    return sum;
}

Status adjoint_flow_solve(const Problem *problem, const Solver *solver, const BaseFlow *base,
                          InstantAdjoint *result) {
    const size_t nodes = solver->sphere->nodes;
    double *load = result->shape;
    for (size_t drop = 0; drop < solver->drops; drop++)
        cost_add_velocity_derivative(problem, &solver->surfaces[drop], base->velocity + 3 * nodes * drop,
                                     load + nodes * drop);
    dense_scale(nodes * solver->drops, -1, load);
    TRY(solver_solve(solver, &(Forcing){.load = load}, result->density, result->velocity,
                     &result->iterations));
#pragma omp parallel for if (solver->drops > 1)
    for (size_t drop = 0; drop < solver->drops; drop++)
        set_source(problem, &solver->surfaces[drop], drop, base, result);
    for (size_t i = 0; i < problem->far_field.count; i++)
        result->sensitivity[i] = flow_sensitivity(&problem->far_field.flows[i], solver, result->density);
    return STATUS_OK;
}
