#include "model/adjoint_flow.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/vec3.h"
#include "model/cost.h"
#include "model/sources.h"
#include "surface/calculus.h"

static DropState drop_state(const Model *model, const BaseFlow *base, size_t drop, const double *gradient) {
    return (DropState){model->problem,
                       &model->problem->targets[drop],
                       &model->solver.surfaces[drop],
                       base->time,
                       base->velocity + 3 * model->solver.sphere->nodes * drop,
                       gradient};
}

static void set_jump(const Model *model, const BaseFlow *base, size_t drop, const double *adjoint) {
    const size_t nodes = model->solver.sphere->nodes;
    const DropState state = drop_state(model, base, drop, NULL);
    double *pull = adjoint ? DUPLICATE(double, adjoint + nodes * drop, nodes) : NEW(double, nodes);
    cost_add_velocity_derivative(&state, pull);
    double *jump = model->jump + 3 * nodes * drop;
    for (size_t i = 0; i < nodes; i++)
        vec3_put(jump, nodes, i, vec3_scale(-pull[i], vec3_at(state.surface->normal, nodes, i)));
    free(pull);
}

static void set_source(const Model *model, const BaseFlow *base, size_t drop, double *source) {
    const Problem *problem = model->problem;
    const Surface *surface = &model->solver.surfaces[drop];
    const Sphere *sphere = surface->sphere;
    const Fluid *fluid = &problem->fluids[drop];
    const size_t nodes = sphere->nodes, start = 3 * nodes * drop;
    double *gradient = SCRATCH(double, 21 * nodes + 3 * sphere->modes);
    double *adjoint_gradient = gradient + 9 * nodes, *adjoint_laplacian = gradient + 18 * nodes;
    double *adjoint_modes = gradient + 21 * nodes;
    if (fluid->viscosity_ratio != 1 || cost_reads_velocity(problem))
        surface_differentiate(surface, 3, base->velocity_modes + 3 * sphere->modes * drop, gradient, NULL);
    sphere_analyze(sphere, 3, model->velocity + start, adjoint_modes);
    surface_differentiate(surface, 3, adjoint_modes, adjoint_gradient, adjoint_laplacian);

    for (size_t i = 0; i < nodes; i++)
        source[i] = vec3_dot(vec3_from(problem->gravity), vec3_at(model->velocity + start, nodes, i));
    const DropState state = drop_state(model, base, drop, gradient);
    cost_add_running_derivative(&state, source);
    add_viscous_source(surface, fluid->viscosity_ratio, gradient, base->density + start, adjoint_gradient,
                       model->density + start, source);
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

Status adjoint_flow_solve(Model *model, const BaseFlow *base, const double *adjoint, double *source,
                          double *sensitivity) {
    const Problem *problem = model->problem;
    for (size_t drop = 0; drop < problem->drops; drop++) set_jump(model, base, drop, adjoint);
    TRY(model_solve_for(model, base->time, &(Forcing){.jump = model->jump}));
#pragma omp parallel for if (problem->drops > 1)
    for (size_t drop = 0; drop < problem->drops; drop++)
        set_source(model, base, drop, source + model->solver.sphere->nodes * drop);
    for (size_t i = 0; i < problem->far_field.count; i++)
        sensitivity[i] = flow_sensitivity(&problem->far_field.flows[i], &model->solver, model->density);
    return STATUS_OK;
}
