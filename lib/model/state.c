#include "model/state.h"

#include <string.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "model/carried.h"
#include "stokes/solver.h"
#include "surface/calculus.h"

/* On each drop; 0 for plain numbers. */
static const size_t COMPONENTS[FIELD_COUNT] = {
    [FIELD_POSITION] = 3, [FIELD_VELOCITY] = 3, [FIELD_MOTION] = 3,
    [FIELD_DENSITY] = 3,  [FIELD_COST] = 0,     [FIELD_POSITION_ADJOINT] = 1,
    [FIELD_TRACTION] = 3, [FIELD_AMOUNTS] = 1,  [FIELD_AMOUNTS_ADJOINT] = 1};

/* How many times it runs through the drops. */
static size_t rounds(const Layout *layout, FieldName field) {
    return field == FIELD_AMOUNTS || field == FIELD_AMOUNTS_ADJOINT ? layout->effect_fields : 1;
}

static size_t series_count(const Layout *layout, FieldName field) {
    return rounds(layout, field) * layout->drops * COMPONENTS[field];
}

size_t layout_field_size(const Layout *layout, FieldName field) {
    if (field == FIELD_STRAIN_ADJOINT) return layout->flows;
    return COMPONENTS[field] > 0 ? series_count(layout, field) * mode_count(layout->degree) : 1;
}

size_t layout_at(const Layout *layout, FieldName field, size_t drop) {
    return layout->start[field] + drop * COMPONENTS[field] * mode_count(layout->degree);
}

static void append(Layout *layout, FieldName field) {
    layout->start[field] = layout->size;
    layout->size += layout_field_size(layout, field);
}

static Layout layout_of(const Problem *problem, int degree, const bool has[FIELD_COUNT]) {
    Layout layout = {.degree = degree,
                     .drops = problem->drops,
                     .effect_fields = problem->field_count,
                     .flows = problem->far_field.count};
    memcpy(layout.has, has, sizeof layout.has);
    for (FieldName field = 0; field < FIELD_COUNT; field++)
        if (has[field] && COMPONENTS[field] > 0) append(&layout, field);
    layout.harmonics = layout.size;
    for (FieldName field = 0; field < FIELD_COUNT; field++)
        if (has[field] && COMPONENTS[field] == 0) append(&layout, field);
    return layout;
}

Layout layout_of_state(const Problem *problem, int degree) {
    return layout_of(
        problem, degree,
        (bool[FIELD_COUNT]){[FIELD_POSITION] = true, [FIELD_AMOUNTS] = true, [FIELD_COST] = true});
}

Layout layout_of_record(const Problem *problem, int degree) {
    const bool traction = problem_needs_traction(problem);
    const bool has[FIELD_COUNT] = {[FIELD_POSITION] = true,
                                   [FIELD_VELOCITY] = true,
                                   [FIELD_MOTION] = true,
                                   [FIELD_DENSITY] =
                                       (!traction && fluids_differ(problem->drops, problem->fluids)) ||
                                       problem_steers_lattice(problem),
                                   [FIELD_TRACTION] = traction,
                                   [FIELD_AMOUNTS] = true};
    Layout layout = layout_of(problem, degree, has);
    const size_t vector = layout_field_size(&layout, FIELD_POSITION);
    layout.size = (layout.size + vector - 1) / vector * vector;
    return layout;
}

Layout layout_of_adjoint(const Problem *problem, int degree) {
    return layout_of(problem, degree,
                     (bool[FIELD_COUNT]){[FIELD_POSITION_ADJOINT] = true,
                                         [FIELD_AMOUNTS_ADJOINT] = true,
                                         [FIELD_STRAIN_ADJOINT] = problem_steers_lattice(problem)});
}

void layout_copy(const Layout *from_layout, const double *from, const Layout *to_layout, double *to) {
    for (FieldName field = 0; field < FIELD_COUNT; field++) {
        if (!from_layout->has[field] || !to_layout->has[field]) continue;
        const double *source = from + from_layout->start[field];
        double *copy = to + to_layout->start[field];
        if (COMPONENTS[field] == 0)
            memcpy(copy, source, layout_field_size(to_layout, field) * sizeof *copy);
        else
            modes_copy(series_count(to_layout, field), from_layout->degree, source, to_layout->degree, copy);
    }
}

void layout_share(const Layout *layout, double *values) {
    for (FieldName field = 0; field < FIELD_COUNT; field++)
        for (size_t round = 0; layout->has[field] && COMPONENTS[field] > 0 && round < rounds(layout, field);
             round++)
            ranks_share(layout->drops, COMPONENTS[field] * mode_count(layout->degree),
                        values + layout_at(layout, field, round * layout->drops));
}

double *state_create(const Layout *layout, const double *surfaces, const double *values) {
    double *state = NEW(double, layout->size);
    memcpy(state + layout->start[FIELD_POSITION], surfaces,
           layout_field_size(layout, FIELD_POSITION) * sizeof *state);
    if (layout->effect_fields == 0) return state;
    Sphere *sphere = sphere_create(layout->degree);
    Surface *surface = surfaces_create(sphere, 1);
    for (size_t row = 0; row < series_count(layout, FIELD_AMOUNTS); row++) {
        surface_set(surface, state + layout_at(layout, FIELD_POSITION, row % layout->drops));
        surface_to_amount(surface, 1, values + sphere->nodes * row,
                          state + layout_at(layout, FIELD_AMOUNTS, row));
    }
    surfaces_destroy(surface, 1);
    sphere_destroy(sphere);
    return state;
}
