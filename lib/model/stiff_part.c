#include "model/stiff_part.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/drop_adjoint.h"
#include "model/tangential.h"
#include "physics/transport.h"
#include "surface/calculus.h"

/* The quadrature answers the top degree more strongly than the true integral would. With this factor the
 * Newton iteration on a sphere contracts by 0.2 at any viscosity ratio, and without it by 0.5.
 * test_implicit.c holds that. */
static const double TOP_DEGREE_GAIN = 1.35;

/* velocity[3][modes] that jump[3][nodes] would drive if the drop were a sphere: degree n of the jump per
 * solid angle, times -1 / ((1 + lambda) (2n + 1) R). It has no net force, and so no degree 0. The stiffest
 * waves on a long drop run round it, and share their force along its length, so R is the geometric mean of
 * its radius and that length. The jump loses its mean pressure. */
static void local_flow(const Drop *drop, double *jump, double *velocity) {
    const Surface *surface = drop->surface;
    const Sphere *sphere = surface->sphere;
    dense_add(3 * sphere->nodes, -surface_inner_product(surface, jump, surface->normal) / surface->area,
              surface->normal, jump);
    surface_to_amount(surface, 3, jump, velocity);
    const double radius = sqrt(surface_radius(surface) * surface->top_stretch);
    for (int n = 0; n <= sphere->degree; n++) {
        double mobility = n > 0 ? -1 / ((1 + drop->fluid->viscosity_ratio) * (2 * n + 1) * radius) : 0;
        if (n == sphere->degree) mobility *= TOP_DEGREE_GAIN;
        for (size_t k = 0; k < 3; k++)
            dense_scale(2 * (size_t)n + 1, mobility, velocity + k * sphere->modes + mode_index(n, -n));
    }
}

/* A filter that is chosen from the data is not linear, and is gentle enough to leave out. */
static Filter linear_filter(const Problem *problem) {
    Filter filter = problem->filter;
    filter.cross_validate = false;
    return filter;
}

/* What a change of the state does to one field, and to its rate. */
typedef struct {
    FieldValues values;
    FieldRate rate;
} FieldChange;

/* From the change of its amount[modes], and the gradient of the displacement, which dilutes it. */
static FieldChange field_change_create(const Site *site, const double *amount, const double *shift_gradient) {
    const size_t nodes = site->surface->sphere->nodes;
    FieldChange change = {field_values_create(nodes), {NEW(double, 3 * nodes), NEW(double, nodes)}};
    surface_from_amount(site->surface, 1, amount, change.values.value);
    for (size_t i = 0; i < nodes; i++)
        change.values.value[i] -= site->field.value[i] * gradient_trace(shift_gradient, nodes, i);
    field_values_smooth(site, &change.values);
    return change;
}

/* Sets rate[modes] from the slip and its change, and releases the change. */
static void field_change_finish(const Site *site, FieldChange *change, const double *slip,
                                const double *slip_change, double *rate) {
    field_subtract_carried(site->surface->sphere->nodes, site->field.value, slip_change, change->rate.flux);
    field_transport(site->surface, &change->rate, change->values.smooth, slip, rate);
    field_values_release(&change->values);
    FREE(change->rate.flux, change->rate.gain);
}

/* The slip carries a displacement along the surface, which velocity[3][nodes] gains. */
static void add_carried_shift(const Surface *surface, const double *slip, const double *gradient,
                              double *velocity) {
    const size_t nodes = surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++) {
        double carried = 0;
        for (size_t k = 0; k < 3; k++)
            carried += surface->normal[k * nodes + i] *
                       vec3_dot(vec3_at(slip, nodes, i), vec3_at(gradient + 3 * k * nodes, nodes, i));
        vec3_add_at(velocity, nodes, i, -carried, vec3_at(surface->normal, nodes, i));
    }
}

static void state_jacobian(const Model *model, size_t index, const double *x, double *product) {
    const Drop *drop = &model->drops[index];
    const Surface *surface = drop->surface;
    const size_t nodes = surface->sphere->nodes, start = layout_at(&model->state, FIELD_POSITION, index);
    const double *slip = model->slip + 3 * nodes * index;
    SCOPED double *gradient = SCRATCH(double, 9 * nodes), *laplacian = SCRATCH(double, 3 * nodes),
                  *jump = NEW(double, 3 * nodes), *velocity = SCRATCH(double, 3 * nodes),
                  *shift = SCRATCH(double, 3 * nodes), *motion = SCRATCH(double, 3 * nodes);
    surface_differentiate(surface, 3, x + start, gradient, laplacian);
    sphere_synthesize(surface->sphere, 3, x + start, shift);
    FieldChange fields[MAX_EFFECTS] = {0};
    for (size_t i = 0; i < drop->count; i++) {
        const Site *site = &drop->sites[i];
        if (site->effect->field)
            fields[i] =
                field_change_create(site, x + layout_at(&model->state, FIELD_AMOUNTS, site->row), gradient);
        if (site->effect->stiff)
            site->effect->stiff(site, &(Change){shift, gradient, laplacian, fields[i].values.smooth,
                                                fields[i].values.gradient, jump, fields[i].rate});
    }
    local_flow(drop, jump, product + start);
    sphere_synthesize(surface->sphere, 3, product + start, velocity);
    add_carried_shift(surface, slip, gradient, velocity);
    grid_velocity_change(model->problem->tangential, surface, velocity, model->relaxation[index], x + start,
                         motion);
    const Filter filter = linear_filter(model->problem);
    filter_analyze(&filter, surface->sphere, 3, motion, product + start);
    if (model->problem->field_count == 0) return;

    sphere_synthesize(surface->sphere, 3, product + start, motion);
    dense_add(3 * nodes, -1, motion, velocity);
    for (size_t i = 0; i < drop->count; i++)
        if (drop->sites[i].effect->field)
            field_change_finish(&drop->sites[i], &fields[i], slip, velocity,
                                product + layout_at(&model->state, FIELD_AMOUNTS, drop->sites[i].row));
}

static void adjoint_jacobian(const Model *model, size_t index, const double *x, double *product) {
    const Drop *drop = &model->drops[index];
    const Sphere *sphere = model->solver.sphere;
    SCOPED double *jump = SCRATCH(double, 3 * sphere->nodes), *modes = SCRATCH(double, 3 * sphere->modes),
                  *velocity = SCRATCH(double, 3 * sphere->nodes),
                  *gradient = SCRATCH(double, 9 * sphere->nodes),
                  *laplacian = SCRATCH(double, 3 * sphere->nodes);
    DropAdjoint adjoint = drop_adjoint_create(model, index, x);
    drop_adjoint_jump(&adjoint, adjoint.position.value, jump);
    local_flow(drop, jump, modes);
    sphere_synthesize(sphere, 3, modes, velocity);
    surface_differentiate(drop->surface, 3, modes, gradient, laplacian);
    drop_adjoint_add_sources(
        &adjoint, &(Adjoint){.flow = {.velocity = velocity, .gradient = gradient}, .laplacian = laplacian},
        true);
    const Filter filter = linear_filter(model->problem);
    drop_adjoint_rate(&adjoint, &filter, product);
    drop_adjoint_release(&adjoint);
}

static void damp(const Site *site, double gamma, double *modes) {
    const double radius = sqrt(site->surface->area / (4 * M_PI));
    for (int n = 0; n <= site->surface->sphere->degree; n++)
        dense_scale(2 * (size_t)n + 1, 1 / (1 + gamma * field_damping(site, radius, n)),
                    modes + mode_index(n, -n));
}

/* It is the field that is damped, and not the part of its amount that only keeps up with a change of area. */
static void damp_state(const Model *model, size_t index, const Site *site, double gamma, double *x) {
    const size_t nodes = site->surface->sphere->nodes, modes = site->surface->sphere->modes;
    SCOPED double *gradient = SCRATCH(double, 9 * nodes), *spread = SCRATCH(double, nodes),
                  *kept = SCRATCH(double, modes);
    double *amount = x + layout_at(&model->state, FIELD_AMOUNTS, site->row);
    surface_differentiate(site->surface, 3, x + layout_at(&model->state, FIELD_POSITION, index), gradient,
                          NULL);
    for (size_t i = 0; i < nodes; i++) spread[i] = site->field.value[i] * gradient_trace(gradient, nodes, i);
    surface_to_amount(site->surface, 1, spread, kept);
    dense_add(modes, -1, kept, amount);
    damp(site, gamma, amount);
    dense_add(modes, 1, kept, amount);
}

/* That leaves X* + curvature G G* as it is. */
static void damp_adjoint(const Model *model, size_t index, const Site *site, double gamma, double *x) {
    const Sphere *sphere = site->surface->sphere;
    double *own = x + layout_at(&model->adjoint, FIELD_AMOUNTS_ADJOINT, site->row);
    SCOPED double *lost = DUPLICATE(double, own, sphere->modes), *values = SCRATCH(double, sphere->nodes);
    damp(site, gamma, own);
    dense_add(sphere->modes, -1, own, lost);
    sphere_synthesize(sphere, 1, lost, values);
    for (size_t i = 0; i < sphere->nodes; i++)
        values[i] *= site->surface->curvature[i] * site->field.value[i];
    sphere_analyze(sphere, 1, values, lost);
    dense_add(sphere->modes, 1, lost, x + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, index));
}

const StiffPart STIFF_STATE = {state_jacobian, damp_state}, STIFF_ADJOINT = {adjoint_jacobian, damp_adjoint};
