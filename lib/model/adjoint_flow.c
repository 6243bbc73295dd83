#include "model/adjoint_flow.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/cost.h"
#include "model/sensitivity.h"
#include "model/sources.h"
#include "model/surfactant.h"
#include "surface/calculus.h"

typedef struct {
    const Model *model;
    const BaseFlow *base;
    const AdjointState *state;
    const AdjointRates *rates;
    double *pull, *inner; /* [drop][3][nodes]: G grad G*, or NULL; and the adjoint's f- */
} Instant;

static DropState drop_state(const Instant *instant, size_t drop, const double *gradient) {
    const Model *model = instant->model;
    return (DropState){&model->problem->cost,
                       &model->problem->targets[drop],
                       &model->solver.surfaces[drop],
                       instant->base->time,
                       instant->base->velocity + 3 * model->solver.sphere->nodes * drop,
                       gradient};
}

static void set_jump(const Instant *instant, size_t drop) {
    const Model *model = instant->model;
    const size_t nodes = model->solver.sphere->nodes, start = 3 * nodes * drop;
    const DropState state = drop_state(instant, drop, NULL);
    double *load = instant->state->position
                       ? DUPLICATE(double, instant->state->position + nodes * drop, nodes)
                       : NEW(double, nodes);
    cost_add_velocity_derivative(&state, load);
    for (size_t i = 0; i < nodes; i++)
        vec3_put(model->jump + start, nodes, i,
                 vec3_scale(-load[i], vec3_at(state.surface->normal, nodes, i)));
    free(load);
    for (size_t i = start; instant->pull && i < start + 3 * nodes; i++) {
        instant->pull[i] = model->tensions[drop].concentration[i % nodes] * instant->state->gradient[i];
        model->jump[i] -= instant->pull[i];
    }
}

/* A normal displacement dilutes the surfactant, and changes the metric in which it diffuses. */
static void add_surfactant_sources(const DropAdjoint *adjoint, double diffusivity, double *reaction,
                                   double *source) {
    const Surface *surface = adjoint->surface;
    const Tension *tension = adjoint->tension;
    const size_t nodes = surface->sphere->nodes;
    surfactant_reaction(surface, diffusivity, tension->by_concentration, adjoint->surfactant_gradient,
                        adjoint->gradient, reaction);
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 slope = vec3_at(tension->concentration_gradient, nodes, i);
        double bending[9];
        surface_shape_operator(surface, i, bending);
        const Vec3 bent = vec3_step(vec3_scale(surface->curvature[i], slope), -2, vec3_apply(bending, slope));
        source[i] -= surface->curvature[i] * tension->concentration[i] * reaction[i] +
                     diffusivity * vec3_dot(vec3_at(adjoint->surfactant_gradient, nodes, i), bent);
    }
}

static void set_rates(const Instant *instant, size_t drop, double *sensitivity) {
    const Model *model = instant->model;
    const Problem *problem = model->problem;
    const Surface *surface = &model->solver.surfaces[drop];
    const Sphere *sphere = surface->sphere;
    const Fluid *fluid = &problem->fluids[drop];
    const Tension *tension = model_tension(model, drop);
    const size_t nodes = sphere->nodes, start = 3 * nodes * drop;
    double *gradient = SCRATCH(double, 21 * nodes + 3 * sphere->modes),
           *source = instant->rates->source + nodes * drop;
    double *adjoint_gradient = gradient + 9 * nodes, *adjoint_laplacian = gradient + 18 * nodes,
           *adjoint_modes = gradient + 21 * nodes;
    if (fluid->viscosity_ratio != 1 || cost_reads_velocity(problem))
        surface_differentiate(surface, 3, instant->base->velocity_modes + 3 * sphere->modes * drop, gradient,
                              NULL);
    sphere_analyze(sphere, 3, model->velocity + start, adjoint_modes);
    surface_differentiate(surface, 3, adjoint_modes, adjoint_gradient, adjoint_laplacian);
    if (!tension)
        inner_from_density(fluid->viscosity_ratio, nodes, model->density + start, instant->inner + start);
    const DropAdjoint adjoint = {surface,
                                 tension,
                                 instant->base->inner + start,
                                 model->velocity + start,
                                 model->density + start,
                                 adjoint_gradient,
                                 instant->pull ? instant->state->gradient + start : NULL};

    for (size_t i = 0; i < nodes; i++)
        source[i] = vec3_dot(vec3_from(fluid->buoyancy), vec3_at(adjoint.velocity, nodes, i));
    const DropState state = drop_state(instant, drop, gradient);
    cost_add_running_derivative(&state, source);
    add_viscous_source(surface, fluid->viscosity_ratio,
                       &(SurfaceFlow){gradient, adjoint.inner, tension ? tension->gradient : NULL},
                       &(SurfaceFlow){adjoint_gradient, instant->inner + start,
                                      instant->pull ? instant->pull + start : NULL},
                       source);
    add_capillary_source(surface, tension ? 1 : 1 / fluid->capillary, tension ? tension->value : NULL,
                         adjoint_gradient, adjoint_laplacian, source);
    for (size_t i = 0; tension && i < nodes; i++)
        source[i] -= tension->normal_slope[i] * gradient_trace(adjoint_gradient, nodes, i);
    if (tension && adjoint.surfactant_gradient)
        add_surfactant_sources(&adjoint, fluid->surfactant.diffusivity,
                               instant->rates->reaction + nodes * drop, source);
    sensitivity_of_drop(problem, drop, &adjoint, sensitivity);
    free(gradient);
}

static Status solve(Model *model, const Instant *instant) {
    const size_t drops = model->problem->drops, channels = problem_channels(model->problem);
    for (size_t drop = 0; drop < drops; drop++) set_jump(instant, drop);
    TRY(model_solve_for(model, &(Forcing){.jump = model->jump}));
    if (model->tensions)
        solver_inner_traction(&model->solver, &model->forcing, model->density, instant->inner);
    double *shares = NEW_ROWS(double, drops, channels);
#pragma omp parallel for if (drops > 1)
    for (size_t drop = 0; drop < drops; drop++) set_rates(instant, drop, shares + channels * drop);
    for (size_t i = 0; i < channels; i++) instant->rates->sensitivity[i] = 0;
    for (size_t drop = 0; drop < drops; drop++)
        dense_add(channels, 1, shares + channels * drop, instant->rates->sensitivity);
    free(shares);
    return STATUS_OK;
}

Status adjoint_flow_solve(Model *model, const BaseFlow *base, const AdjointState *state,
                          const AdjointRates *rates) {
    const size_t size = 3 * model->solver.sphere->nodes * model->problem->drops;
    const Instant instant = {
        model, base, state, rates, state->gradient ? SCRATCH(double, size) : NULL, SCRATCH(double, size)};
    const Status status = solve(model, &instant);
    free(instant.pull);
    free(instant.inner);
    return status;
}
