#include "model/adjoint_flow.h"

#include "base/memory.h"
#include "model/cost.h"
#include "physics/viscosity.h"
#include "surface/calculus.h"

static DropState drop_state(const Model *model, const BaseFlow *base, size_t drop, const double *gradient) {
    return (DropState){&model->problem->cost,
                       &model->problem->targets[drop],
                       &model->solver.surfaces[drop],
                       base->time,
                       base->velocity + 3 * model->solver.sphere->nodes * drop,
                       gradient};
}

static void set_jump(const Model *model, const BaseFlow *base, const DropAdjoint *adjoint) {
    const size_t nodes = model->solver.sphere->nodes;
    const DropState state = drop_state(model, base, adjoint->index, NULL);
    SCOPED double *load = DUPLICATE(double, adjoint->position.value, nodes);
    cost_add_velocity_derivative(&state, load);
    drop_adjoint_jump(adjoint, load, model->jump + 3 * nodes * adjoint->index);
}

static double by_amplitude(const DropAdjoint *adjoint, const Adjoint *flows, const Flow *flow) {
    const Drop *drop = &adjoint->model->drops[adjoint->index];
    const size_t nodes = drop->surface->sphere->nodes;
    if (flow->effect) {
        const Site *site = drop_site(drop, flow->effect);
        if (!site) return 0;
        const Adjoint own = drop_adjoint_at(adjoint, site, *flows);
        return flow->effect->drive->derivative(site, &own, flow);
    }
    SCOPED double *velocity = NEW(double, 3 * nodes);
    flow_add_velocity(flow, 1, nodes, drop->surface->points, velocity);
    return -surface_inner_product(drop->surface, adjoint->model->density + 3 * nodes * adjoint->index,
                                  velocity);
}

static double by_property(const DropAdjoint *adjoint, const Adjoint *flows, const Parameter *parameter) {
    if (!parameter->property || !parameter->acts_on[adjoint->index]) return 0;
    const Site *site = drop_site(&adjoint->model->drops[adjoint->index], parameter->effect);
    const Adjoint own = drop_adjoint_at(adjoint, site, *flows);
    return parameter->property->derivative(site, &own, parameter_own_slot(parameter));
}

/* `inner` is the adjoint's f- on all the drops if the jump has a tangential part, and otherwise room for it.
 */
static void add_sources(const BaseFlow *base, const DropAdjoint *adjoint, double *inner,
                        double *sensitivity) {
    const Model *model = adjoint->model;
    const Problem *problem = model->problem;
    const Drop *drop = &model->drops[adjoint->index];
    const Sphere *sphere = model->solver.sphere;
    const size_t nodes = sphere->nodes, start = 3 * nodes * adjoint->index;
    const bool tangential = problem->has_tangential_jump;
    SCOPED double *gradient = SCRATCH(double, 9 * nodes), *adjoint_gradient = SCRATCH(double, 9 * nodes),
                  *laplacian = SCRATCH(double, 3 * nodes), *modes = SCRATCH(double, 3 * sphere->modes),
                  *jump = tangential ? SCRATCH(double, 3 * nodes) : NULL;
    if (drop->fluid->viscosity_ratio != 1 || cost_reads_velocity(problem))
        surface_differentiate(drop->surface, 3, base->velocity_modes + 3 * sphere->modes * adjoint->index,
                              gradient, NULL);
    sphere_analyze(sphere, 3, model->velocity + start, modes);
    surface_differentiate(drop->surface, 3, modes, adjoint_gradient, laplacian);
    if (tangential)
        drop_traction(drop, jump, model->resultant + start);
    else
        inner_from_density(drop->fluid->viscosity_ratio, nodes, model->density + start, inner + start);

    const Adjoint flows = {
        {base->velocity + start, gradient, base->inner + start, jump},
        {model->velocity + start, adjoint_gradient, inner + start, tangential ? model->jump + start : NULL},
        .laplacian = laplacian,
        .velocities = model->velocity};
    const DropState state = drop_state(model, base, adjoint->index, gradient);
    cost_add_running_derivative(&state, adjoint->position.source);
    drop_adjoint_add_sources(adjoint, &flows, false);
    for (size_t i = 0; i < problem->far_field.count; i++)
        *sensitivity++ = by_amplitude(adjoint, &flows, &problem->far_field.flows[i]);
    for (size_t i = 0; i < problem->parameter_count; i++)
        sensitivity[i] = by_property(adjoint, &flows, &problem->parameters[i]);
}

Status adjoint_flow_solve(Model *model, const BaseFlow *base, const DropAdjoint *adjoints,
                          double *sensitivity) {
    const size_t drops = model->problem->drops, channels = problem_channels(model->problem),
                 size = 3 * model->solver.sphere->nodes;
    const DropRange own = model->own;
    for (size_t drop = own.first; drop < own.end; drop++) set_jump(model, base, &adjoints[drop]);
    ranks_share(drops, size, model->jump);
    TRY(model_solve_for(model, &(Forcing){.jump = model->jump}));
    SCOPED double *inner = SCRATCH_ROWS(double, drops, size), *shares = SCRATCH_ROWS(double, drops, channels);
    if (model->problem->has_tangential_jump)
        solver_inner_traction(&model->solver, &model->forcing, model->density, inner);
#pragma omp parallel for if (own.end - own.first > 1)
    for (size_t drop = own.first; drop < own.end; drop++)
        add_sources(base, &adjoints[drop], inner, shares + channels * drop);
    ranks_add_up(drops, channels, shares, sensitivity);
    return STATUS_OK;
}

void adjoint_flow_add_by_center(const Model *model, size_t drop, const double *jump, double *by_parameter) {
    for (size_t index = 0; index < model->problem->parameter_count; index++) {
        const Parameter *parameter = &model->problem->parameters[index];
        if (!parameter->property && parameter->drop == drop)
            by_parameter[index] -= surface_integral(&model->solver.surfaces[drop],
                                                    jump + parameter->axis * model->solver.sphere->nodes);
    }
}
