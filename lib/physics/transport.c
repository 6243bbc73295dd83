#include "physics/transport.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "surface/calculus.h"

FieldValues field_values_create(size_t nodes) {
    return (FieldValues){SCRATCH(double, nodes), SCRATCH(double, nodes), SCRATCH(double, 3 * nodes), 0};
}

void field_values_release(FieldValues *field) {
    FREE(field->value, field->smooth, field->gradient);
}

double field_size(const Site *site) {
    return site->effect->field->size ? site->effect->field->size(site) : 1;
}

double field_damping(const Site *site, double radius, int n) {
    const CarriedField *field = site->effect->field;
    return field && field->damping ? field->damping(site, radius, n) : 0;
}

/* A substance that is there from the start is measured against its mean, however far it has thinned out. */
double field_tail(const Site *site, const double *modes, int degree) {
    const size_t kept = mode_count(degree);
    const double size = site->effect->field->first > 0 ? modes[0] : sqrt(4 * M_PI) * field_size(site);
    return size > 0 ? dense_norm(site->surface->sphere->modes - kept, modes + kept) / size : 0;
}

void field_values_smooth(const Site *site, FieldValues *field) {
    const Sphere *sphere = site->surface->sphere;
    SCOPED double *modes = SCRATCH(double, sphere->modes);
    sphere_analyze(sphere, 1, field->value, modes);
    sphere_synthesize(sphere, 1, modes, field->smooth);
    surface_differentiate(site->surface, 1, modes, field->gradient, NULL);
    field->tail = field_tail(site, modes, sphere->degree > 3 ? sphere->degree - 2 : 1);
}

void field_subtract_carried(size_t nodes, const double *value, const double *vector, double *sum) {
    for (size_t k = 0; k < 3 * nodes; k += nodes)
        for (size_t i = 0; i < nodes; i++) sum[k + i] -= value[i] * vector[k + i];
}

void field_transport(const Surface *surface, const FieldRate *parts, const double *value, const double *slip,
                     double *rate) {
    SCOPED double *gained = SCRATCH(double, surface->sphere->modes);
    field_subtract_carried(surface->sphere->nodes, value, slip, parts->flux);
    surface_divergence(surface, parts->flux, rate);
    surface_to_amount(surface, 1, parts->gain, gained);
    dense_add(surface->sphere->modes, 1, gained, rate);
}

void field_rate(const Site *site, const double *slip, double *rate) {
    const size_t nodes = site->surface->sphere->nodes;
    SCOPED double *flux = NEW(double, 3 * nodes), *gain = NEW(double, nodes);
    const FieldRate parts = {flux, gain};
    if (site->effect->field->rate) site->effect->field->rate(site, &parts);
    field_transport(site->surface, &parts, site->field.value, slip, rate);
}
