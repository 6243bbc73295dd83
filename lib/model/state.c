#include "model/state.h"

#include "base/memory.h"
#include "stokes/solver.h"

/* On each drop; 0 for a single number. */
static const size_t COMPONENTS[FIELD_COUNT] = {
    [FIELD_POSITION] = 3, [FIELD_VELOCITY] = 3, [FIELD_MOTION] = 3,
    [FIELD_DENSITY] = 3,  [FIELD_COST] = 0,     [FIELD_POSITION_ADJOINT] = 1};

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
    append(&layout, FIELD_COST);
    return layout;
}

Layout layout_of_record(const Problem *problem, int degree) {
    Layout layout = {.degree = degree, .drops = problem->drops};
    append(&layout, FIELD_POSITION);
    append(&layout, FIELD_VELOCITY);
    append(&layout, FIELD_MOTION);
    if (fluids_differ(problem->drops, problem->fluids)) append(&layout, FIELD_DENSITY);
    return layout;
}

Layout layout_of_adjoint(const Problem *problem, int degree) {
    Layout layout = {.degree = degree, .drops = problem->drops};
    append(&layout, FIELD_POSITION_ADJOINT);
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
