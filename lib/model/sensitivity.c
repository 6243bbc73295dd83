#include "model/sensitivity.h"

#include <stdlib.h>

#include "base/memory.h"
#include "surface/calculus.h"

/* A change of tension[nodes] does work against the adjoint flow's dilation. */
static double by_tension(const DropAdjoint *adjoint, const double *change) {
    const size_t nodes = adjoint->surface->sphere->nodes;
    double sum = 0;
    for (size_t i = 0; i < nodes; i++)
        sum -= adjoint->surface->weight[i] * change[i] * gradient_trace(adjoint->gradient, nodes, i);
    return sum;
}

static double by_amplitude(const Flow *flow, const DropAdjoint *adjoint) {
    const Surface *surface = adjoint->surface;
    const size_t nodes = surface->sphere->nodes;
    double *values = NEW(double, 3 * nodes);
    if (flow_is_tension(flow)) formula_series(&flow->tension, 0, (Vec3){0}, nodes, surface->points, values);
    flow_add_velocity(flow, 1, nodes, surface->points, values);
    const double sum = flow_is_tension(flow) ? by_tension(adjoint, values)
                                             : -surface_inner_product(surface, adjoint->density, values);
    free(values);
    return sum;
}

void sensitivity_of_drop(const Problem *problem, size_t drop, const DropAdjoint *adjoint,
                         double *sensitivity) {
    (void)drop;
    for (size_t i = 0; i < problem->far_field.count; i++)
        sensitivity[i] = by_amplitude(&problem->far_field.flows[i], adjoint);
}
