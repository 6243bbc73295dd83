#include "model/stiff_part.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/sources.h"
#include "model/surfactant.h"
#include "model/tangential.h"
#include "surface/calculus.h"

/* The quadrature answers the top degree more strongly than the true integral would. With this factor the
 * Newton iteration on a sphere contracts by 0.2 at any viscosity ratio, and without it by 0.5.
 * test_implicit.c holds that. */
static const double TOP_DEGREE_GAIN = 1.35;

/* velocity[3][modes] that the jump load[nodes] n - pull[3][nodes] would drive if the drop were a sphere:
 * degree n of the jump per solid angle, times -1 / ((1 + lambda) (2n + 1) R). It has no net force, and so no
 * degree 0. The stiffest waves on a long drop run round it, and share their force along its length, so R is
 * the geometric mean of its radius and that length. `pull` may be NULL. */
static void local_flow(const Surface *surface, const Fluid *fluid, const double *load, const double *pull,
                       double *velocity) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    const double mean = surface_integral(surface, load) / surface->area;
    double *jump = SCRATCH(double, 3 * nodes);
    for (size_t i = 0; i < nodes; i++)
        vec3_put(jump, nodes, i, vec3_scale(load[i] - mean, vec3_at(surface->normal, nodes, i)));
    if (pull) dense_add(3 * nodes, -1, pull, jump);
    surface_to_amount(surface, 3, jump, velocity);
    free(jump);
    const double radius = sqrt(surface_radius(surface) * surface->top_stretch);
    for (int n = 0; n <= sphere->degree; n++) {
        double mobility = n > 0 ? -1 / ((1 + fluid->viscosity_ratio) * (2 * n + 1) * radius) : 0;
        if (n == sphere->degree) mobility *= TOP_DEGREE_GAIN;
        for (size_t k = 0; k < 3; k++)
            dense_scale(2 * (size_t)n + 1, mobility, velocity + k * sphere->modes + mode_index(n, -n));
    }
}

/* change[nodes] of the curvature, times the tension, when the surface moves by shift[3][modes]. It is minus
 * C* of that shift. Also sets the shift's gradient[3][3][nodes]. */
static void capillary_change(const Model *model, size_t drop, const double *shift, double *gradient,
                             double *change) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Tension *tension = model_tension(model, drop);
    const size_t nodes = surface->sphere->nodes;
    double *laplacian = SCRATCH(double, 3 * nodes);
    surface_differentiate(surface, 3, shift, gradient, laplacian);
    memset(change, 0, nodes * sizeof *change);
    add_capillary_source(surface, tension ? -1 : -1 / model->problem->fluids[drop].capillary,
                         tension ? tension->value : NULL, gradient, laplacian, change);
    free(laplacian);
}

/* A filter that is chosen from the data is not linear, and is gentle enough to leave out. */
static Filter linear_filter(const Problem *problem) {
    Filter filter = problem->filter;
    filter.cross_validate = false;
    return filter;
}

static double along_slip(const Model *model, size_t drop, const double *gradient, size_t node) {
    const size_t nodes = model->solver.sphere->nodes;
    return vec3_dot(vec3_at(model->slip + 3 * nodes * drop, nodes, node), vec3_at(gradient, nodes, node));
}

/* What a change of the state does to the concentration, and the pull of the tension that follows. */
typedef struct {
    double *concentration, *gradient, *pull;
} Spread;

/* It adds to the load. The caller frees `concentration`. */
static Spread spread_of(const Model *model, size_t drop, const double *x, const double *shift_gradient,
                        double *load) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Tension *tension = &model->tensions[drop];
    const size_t nodes = surface->sphere->nodes;
    double *block = SCRATCH(double, 7 * nodes);
    const Spread spread = {block, block + nodes, block + 4 * nodes};
    surface_from_amount(surface, 1, x + layout_at(&model->state, FIELD_SURFACTANT, drop),
                        spread.concentration);
    for (size_t i = 0; i < nodes; i++)
        spread.concentration[i] -= tension->concentration[i] * gradient_trace(shift_gradient, nodes, i);
    double *modes = SCRATCH(double, surface->sphere->modes);
    sphere_analyze(surface->sphere, 1, spread.concentration, modes);
    sphere_synthesize(surface->sphere, 1, modes, spread.concentration);
    surface_differentiate(surface, 1, modes, spread.gradient, NULL);
    free(modes);
    for (size_t i = 0; i < nodes; i++) {
        load[i] += surface->curvature[i] * tension->by_concentration[i] * spread.concentration[i];
        vec3_put(spread.pull, nodes, i,
                 vec3_scale(tension->by_concentration[i], vec3_at(spread.gradient, nodes, i)));
    }
    return spread;
}

/* From the changes of the fluid's velocity[3][nodes] and of the grid's motion[3][modes]. */
static void set_surfactant_change(const Model *model, size_t drop, const Spread *spread,
                                  const double *velocity, const double *motion, double *rate) {
    const Surface *surface = &model->solver.surfaces[drop];
    const size_t nodes = surface->sphere->nodes;
    const double *concentration = model->tensions[drop].concentration, *slip = model->slip + 3 * nodes * drop;
    const double diffusivity = model->problem->fluids[drop].surfactant.diffusivity;
    double *inflow = SCRATCH(double, 3 * nodes);
    sphere_synthesize(surface->sphere, 3, motion, inflow);
    for (size_t k = 0; k < 3 * nodes; k += nodes)
        for (size_t i = 0; i < nodes; i++)
            inflow[k + i] = diffusivity * spread->gradient[k + i] +
                            concentration[i] * (inflow[k + i] - velocity[k + i]) -
                            spread->concentration[i] * slip[k + i];
    surface_divergence(surface, inflow, rate);
    free(inflow);
}

static void state_jacobian(const Model *model, size_t drop, const double *x, double *product) {
    const Surface *surface = &model->solver.surfaces[drop];
    const size_t nodes = surface->sphere->nodes, start = layout_at(&model->state, FIELD_POSITION, drop);
    double *load = SCRATCH(double, 16 * nodes), *velocity = load + nodes, *motion = load + 4 * nodes,
           *gradient = load + 7 * nodes;
    capillary_change(model, drop, x + start, gradient, load);
    const Spread spread =
        model->problem->has_surfactant ? spread_of(model, drop, x, gradient, load) : (Spread){0};
    local_flow(surface, &model->problem->fluids[drop], load, spread.pull, product + start);
    sphere_synthesize(surface->sphere, 3, product + start, velocity);
    /* The slip carries the shift along the surface. */
    for (size_t i = 0; i < nodes; i++) {
        double carried = 0;
        for (size_t k = 0; k < 3; k++)
            carried += surface->normal[k * nodes + i] * along_slip(model, drop, gradient + 3 * k * nodes, i);
        vec3_put(velocity, nodes, i,
                 vec3_step(vec3_at(velocity, nodes, i), -carried, vec3_at(surface->normal, nodes, i)));
    }
    grid_velocity_change(model->problem->tangential, surface, velocity, model->pull[drop], x + start, motion);
    const Filter filter = linear_filter(model->problem);
    filter_analyze(&filter, surface->sphere, 3, motion, product + start);
    if (spread.concentration)
        set_surfactant_change(model, drop, &spread, velocity, product + start,
                              product + layout_at(&model->state, FIELD_SURFACTANT, drop));
    free(spread.concentration);
    free(load);
}

/* The rates of model/adjoint.h, with those sources alone that the local flow and diffusion give. */
static void adjoint_jacobian(const Model *model, size_t drop, const double *x, double *product) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Fluid *fluid = &model->problem->fluids[drop];
    const Tension *tension = model->problem->has_surfactant ? &model->tensions[drop] : NULL;
    const size_t nodes = surface->sphere->nodes,
                 start = layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop);
    const size_t second = layout_at(&model->adjoint, FIELD_SURFACTANT_ADJOINT, drop);
    double *values = SCRATCH(double, 17 * nodes + 3 * surface->sphere->modes), *gradient = values + nodes,
           *slope = values + 10 * nodes;
    double *pull = values + 13 * nodes, *reaction = values + 16 * nodes, *velocity = values + 17 * nodes;
    sphere_synthesize(surface->sphere, 1, x + start, values);
    dense_scale(nodes, -1, values);
    if (tension) surface_differentiate(surface, 1, x + second, slope, NULL);
    for (size_t i = 0; tension && i < 3 * nodes; i++) pull[i] = tension->concentration[i % nodes] * slope[i];
    local_flow(surface, fluid, values, tension ? pull : NULL, velocity);
    capillary_change(model, drop, velocity, gradient, values);
    if (tension) {
        surfactant_reaction(surface, fluid->surfactant.diffusivity, tension->by_concentration, slope,
                            gradient, reaction);
        for (size_t i = 0; i < nodes; i++) {
            values[i] += surface->curvature[i] * tension->concentration[i] * reaction[i];
            reaction[i] = -reaction[i] - along_slip(model, drop, slope, i);
        }
        sphere_analyze(surface->sphere, 1, reaction, product + second);
    }
    surface_differentiate(surface, 1, x + start, gradient, NULL);
    for (size_t i = 0; i < nodes; i++) values[i] -= along_slip(model, drop, gradient, i);
    const Filter filter = linear_filter(model->problem);
    filter_analyze(&filter, surface->sphere, 1, values, product + start);
    free(values);
}

static void damp(const Model *model, size_t drop, double gamma, double *modes) {
    const Surface *surface = &model->solver.surfaces[drop];
    const double spreading =
        fabs(gamma) * model->problem->fluids[drop].surfactant.diffusivity * 4 * M_PI / surface->area;
    for (int n = 1; n <= surface->sphere->degree; n++)
        dense_scale(2 * (size_t)n + 1, 1 / (1 + spreading * n * (n + 1)), modes + mode_index(n, -n));
}

/* It is the concentration that diffuses, and not the part of the amount that only keeps up with a change of
 * area. */
static void diffuse_state(const Model *model, size_t drop, double gamma, double *x) {
    const Surface *surface = &model->solver.surfaces[drop];
    const size_t nodes = surface->sphere->nodes, modes = surface->sphere->modes;
    double *gradient = SCRATCH(double, 9 * nodes + modes), *kept = gradient + 9 * nodes,
           *amount = x + layout_at(&model->state, FIELD_SURFACTANT, drop);
    surface_differentiate(surface, 3, x + layout_at(&model->state, FIELD_POSITION, drop), gradient, NULL);
    for (size_t i = 0; i < nodes; i++)
        gradient[i] = model->tensions[drop].concentration[i] * gradient_trace(gradient, nodes, i);
    surface_to_amount(surface, 1, gradient, kept);
    dense_add(modes, -1, kept, amount);
    damp(model, drop, gamma, amount);
    dense_add(modes, 1, kept, amount);
    free(gradient);
}

/* Diffusion leaves X* + curvature G G* as it is. */
static void diffuse_adjoint(const Model *model, size_t drop, double gamma, double *x) {
    const Surface *surface = &model->solver.surfaces[drop];
    const size_t nodes = surface->sphere->nodes, modes = surface->sphere->modes;
    double *own = x + layout_at(&model->adjoint, FIELD_SURFACTANT_ADJOINT, drop),
           *lost = DUPLICATE(double, own, modes), *values = SCRATCH(double, nodes);
    damp(model, drop, gamma, own);
    dense_add(modes, -1, own, lost);
    sphere_synthesize(surface->sphere, 1, lost, values);
    for (size_t i = 0; i < nodes; i++)
        values[i] *= surface->curvature[i] * model->tensions[drop].concentration[i];
    sphere_analyze(surface->sphere, 1, values, lost);
    dense_add(modes, 1, lost, x + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop));
    free(values);
    free(lost);
}

const StiffPart STIFF_STATE = {state_jacobian, diffuse_state},
                STIFF_ADJOINT = {adjoint_jacobian, diffuse_adjoint};
