#include "model/drop_adjoint.h"

#include <stdlib.h>

#include "base/memory.h"
#include "physics/transport.h"
#include "surface/calculus.h"

static AdjointField field_create(const Surface *surface, const double *modes, bool with_gradient) {
    const size_t nodes = surface->sphere->nodes;
    const AdjointField field = {NEW(double, nodes), with_gradient ? NEW(double, 3 * nodes) : NULL,
                                NEW(double, nodes)};
    if (modes) sphere_synthesize(surface->sphere, 1, modes, field.value);
    if (modes && with_gradient) surface_differentiate(surface, 1, modes, field.gradient, NULL);
    return field;
}

static void field_release(const AdjointField *field) {
    FREE(field->value, field->gradient, field->source);
}

static const double *modes_of(const DropAdjoint *adjoint, FieldName field, size_t row) {
    return adjoint->state ? adjoint->state + layout_at(&adjoint->model->adjoint, field, row) : NULL;
}

DropAdjoint drop_adjoint_create(const Model *model, size_t index, const double *state) {
    const Drop *drop = &model->drops[index];
    DropAdjoint adjoint = {model, index, .state = state};
    adjoint.position = field_create(drop->surface, modes_of(&adjoint, FIELD_POSITION_ADJOINT, index), false);
    for (size_t i = 0; i < drop->count; i++)
        if (drop->sites[i].effect->field)
            adjoint.fields[i] = field_create(
                drop->surface, modes_of(&adjoint, FIELD_AMOUNTS_ADJOINT, drop->sites[i].row), true);
    return adjoint;
}

void drop_adjoint_release(DropAdjoint *adjoint) {
    field_release(&adjoint->position);
    for (size_t i = 0; i < MAX_EFFECTS; i++) field_release(&adjoint->fields[i]);
}

void drop_adjoint_jump(const DropAdjoint *adjoint, const double *load, double *jump) {
    const Drop *drop = &adjoint->model->drops[adjoint->index];
    const size_t nodes = drop->surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++)
        vec3_put(jump, nodes, i, vec3_scale(-load[i], vec3_at(drop->surface->normal, nodes, i)));
    for (size_t i = 0; i < drop->count; i++)
        if (drop->sites[i].effect->field)
            field_subtract_carried(nodes, drop->sites[i].field.value, adjoint->fields[i].gradient, jump);
}

Adjoint drop_adjoint_at(const DropAdjoint *adjoint, const Site *site, Adjoint flows) {
    const AdjointField *field = &adjoint->fields[site - site->drop->sites];
    flows.field = field->value;
    flows.field_gradient = field->gradient;
    flows.source = adjoint->position.source;
    flows.reaction = field->source;
    return flows;
}

void drop_adjoint_add_sources(const DropAdjoint *adjoint, const Adjoint *flows, bool only_stiff) {
    const Drop *drop = &adjoint->model->drops[adjoint->index];
    for (const Site *site = drop->sites; site < drop->sites + drop->count; site++) {
        if (!site->effect->adjoint || (only_stiff && !site->effect->stiff)) continue;
        const Adjoint own = drop_adjoint_at(adjoint, site, *flows);
        site->effect->adjoint(site, &own);
        /* A displacement dilutes the field. */
        for (size_t i = 0; adjoint->state && own.reaction && i < drop->surface->sphere->nodes; i++)
            own.source[i] -= drop->surface->curvature[i] * site->field.value[i] * own.reaction[i];
    }
}

/* change[nodes] = the rate at the grid's nodes. */
static void follow_grid(const DropAdjoint *adjoint, const double *source, const double *gradient,
                        double *change) {
    const size_t nodes = adjoint->model->solver.sphere->nodes;
    const double *slip = adjoint->model->slip + 3 * nodes * adjoint->index;
    for (size_t i = 0; i < nodes; i++)
        change[i] = -(source[i] + vec3_dot(vec3_at(slip, nodes, i), vec3_at(gradient, nodes, i)));
}

void drop_adjoint_rate(const DropAdjoint *adjoint, const Filter *filter, double *rate) {
    const Drop *drop = &adjoint->model->drops[adjoint->index];
    const Layout *layout = &adjoint->model->adjoint;
    const Sphere *sphere = drop->surface->sphere;
    SCOPED double *gradient = SCRATCH(double, 3 * sphere->nodes), *change = SCRATCH(double, sphere->nodes);
    surface_differentiate(drop->surface, 1, modes_of(adjoint, FIELD_POSITION_ADJOINT, adjoint->index),
                          gradient, NULL);
    follow_grid(adjoint, adjoint->position.source, gradient, change);
    filter_analyze(filter, sphere, 1, change,
                   rate + layout_at(layout, FIELD_POSITION_ADJOINT, adjoint->index));
    for (size_t i = 0; i < drop->count; i++) {
        if (!drop->sites[i].effect->field) continue;
        follow_grid(adjoint, adjoint->fields[i].source, adjoint->fields[i].gradient, change);
        sphere_analyze(sphere, 1, change,
                       rate + layout_at(layout, FIELD_AMOUNTS_ADJOINT, drop->sites[i].row));
    }
}
