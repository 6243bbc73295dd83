#include "model/numbers.h"

#include "base/dense.h"
#include "base/memory.h"
#include "physics/buoyancy.h"

/* A new array [flow][9][nodes]: the strain of each, weighted so that its norm is the rate. */
static double *strains_of(const FarField *far_field, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    double *strains = NEW_ROWS(double, far_field->count, 9 * nodes);
    for (size_t index = 0; index < far_field->count; index++) {
        SCOPED double *gradient = NEW(double, 9 * nodes);
        flow_add_gradient(&far_field->flows[index], 1, nodes, surface->points, gradient);
        for (size_t k = 0; k < 9; k++)
            for (size_t i = 0; i < nodes; i++)
                strains[(9 * index + k) * nodes + i] =
                    (gradient[k * nodes + i] + gradient[(k % 3 * 3 + k / 3) * nodes + i]) *
                    sqrt(surface->weight[i] / surface->area / 2);
    }
    return strains;
}

/* The rate is convex in the amplitudes, and so is largest at a knot. */
static double largest_rate(const FarField *far_field, const Surface *surface) {
    const size_t count = far_field->count;
    if (count == 0) return 0;
    SCOPED double *strains = strains_of(far_field, surface), *gram = SCRATCH_ROWS(double, count, count),
                  *amplitudes = SCRATCH(double, count);
    double largest = 0;
    dense_gram(count, 9 * surface->sphere->nodes, strains, gram);
    for (const Flow *flow = far_field->flows; flow && flow < far_field->flows + count; flow++)
        for (size_t knot = 0; knot < flow->knots; knot++) {
            const double phase = flow_knot_phase(flow, knot);
            double square = 0;
            for (size_t i = 0; i < count; i++) amplitudes[i] = flow_amplitude(&far_field->flows[i], phase);
            for (size_t i = 0; i < count; i++)
                square += amplitudes[i] * dense_dot(count, gram + i * count, amplitudes);
            largest = fmax(largest, square);
        }
    return sqrt(largest);
}

static double over_tension(const Problem *problem, size_t drop, double speed) {
    return speed > 0 ? speed * problem->fluids[drop].capillary : 0;
}

double capillary_number(const Problem *problem, size_t drop, const Surface *surface) {
    return over_tension(problem, drop, largest_rate(&problem->far_field, surface) * surface_radius(surface));
}

double bond_number(const Problem *problem, size_t drop, const Surface *surface) {
    const double *force = problem->fluids[drop].values + effect_slot(&buoyancy_effect, NULL);
    return over_tension(problem, drop,
                        dense_norm(3, force) / problem->viscosity * pow(surface_radius(surface), 2));
}
