#include "model/state.h"

#include <string.h>

#include "base/memory.h"
#include "stokes/solver.h"
#include "surface/calculus.h"

/* On each drop; 0 for a single number. */
static const size_t COMPONENTS[FIELD_COUNT] = {
    [FIELD_POSITION] = 3, [FIELD_VELOCITY] = 3,   [FIELD_MOTION] = 3,
    [FIELD_DENSITY] = 3,  [FIELD_COST] = 0,       [FIELD_POSITION_ADJOINT] = 1,
    [FIELD_TRACTION] = 3, [FIELD_SURFACTANT] = 1, [FIELD_SURFACTANT_ADJOINT] = 1};

size_t layout_field_size(const Layout *layout, FieldName field) {
    return COMPONENTS[field] > 0 ? layout->drops * COMPONENTS[field] * mode_count(layout->degree) : 1;
}

size_t layout_at(const Layout *layout, FieldName field, size_t drop) {
    return layout->start[field] + drop * COMPONENTS[field] * mode_count(layout->degree);
}

static void append(Layout *layout, FieldName field) {
    layout->has[field] = true;
    layout->start[field] = layout->size;
    layout->size += layout_field_size(layout, field);
}

Layout layout_of_state(const Problem *problem, int degree) {
    Layout layout = {.degree = degree, .drops = problem->drops};
    append(&layout, FIELD_POSITION);
    if (problem->has_surfactant) append(&layout, FIELD_SURFACTANT);
    append(&layout, FIELD_COST);
    return layout;
}

Layout layout_of_record(const Problem *problem, int degree) {
    Layout layout = {.degree = degree, .drops = problem->drops};
    append(&layout, FIELD_POSITION);
    append(&layout, FIELD_VELOCITY);
    append(&layout, FIELD_MOTION);
    if (problem_needs_traction(problem))
        append(&layout, FIELD_TRACTION);
    else if (fluids_differ(problem->drops, problem->fluids))
        append(&layout, FIELD_DENSITY);
    if (problem->has_surfactant) {
        append(&layout, FIELD_SURFACTANT);
        layout.size += 2 * layout_field_size(&layout, FIELD_SURFACTANT);
    }
    return layout;
}

Layout layout_of_adjoint(const Problem *problem, int degree) {
    Layout layout = {.degree = degree, .drops = problem->drops};
    append(&layout, FIELD_POSITION_ADJOINT);
    if (problem->has_surfactant) append(&layout, FIELD_SURFACTANT_ADJOINT);
    return layout;
}

void layout_copy(const Layout *from_layout, const double *from, const Layout *to_layout, double *to) {
    for (FieldName field = 0; field < FIELD_COUNT; field++) {
        if (!from_layout->has[field] || !to_layout->has[field]) continue;
        const double *source = from + from_layout->start[field];
        double *copy = to + to_layout->start[field];
        if (COMPONENTS[field] == 0)
            *copy = *source;
        else
            modes_copy(to_layout->drops * COMPONENTS[field], from_layout->degree, source, to_layout->degree,
                       copy);
    }
}

double *state_create(const Layout *layout, const double *surfaces, const double *concentration) {
    double *state = NEW(double, layout->size);
    memcpy(state + layout->start[FIELD_POSITION], surfaces,
           layout_field_size(layout, FIELD_POSITION) * sizeof *state);
    if (!layout->has[FIELD_SURFACTANT]) return state;
    Sphere *sphere = sphere_create(layout->degree);
    Surface *surface = surfaces_create(sphere, 1);
    for (size_t drop = 0; drop < layout->drops; drop++) {
        surface_set(surface, state + layout_at(layout, FIELD_POSITION, drop));
        surface_to_amount(surface, 1, concentration + sphere->nodes * drop,
                          state + layout_at(layout, FIELD_SURFACTANT, drop));
    }
    surfaces_destroy(surface, 1);
    sphere_destroy(sphere);
    return state;
}
