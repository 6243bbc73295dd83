#include "model/surfactant.h"

#include <stdlib.h>

#include "base/memory.h"
#include "surface/calculus.h"

/* Both laws are 1 + E drop(G), over the same at G = 1. */
static double drop_of(const Surfactant *surfactant, double concentration) {
    return surfactant->law == SURFACTANT_LINEAR ? -concentration
                                                : log1p(-surfactant->coverage * concentration);
}

TensionFactor surfactant_factor(const Surfactant *surfactant, double concentration) {
    if (surfactant->law == SURFACTANT_NONE) return (TensionFactor){.value = 1};
    const double e = surfactant->elasticity, c = surfactant->coverage,
                 here = drop_of(surfactant, concentration), first = drop_of(surfactant, 1);
    const double scale = 1 / (1 + e * first), value = scale * (1 + e * here);
    if (surfactant->law == SURFACTANT_LINEAR)
        return (TensionFactor){value, -scale * e, scale * (here - value * first), 0};
    const double crowding = 1 / (1 - c * concentration);
    return (TensionFactor){value, -scale * e * c * crowding, scale * (here - value * first),
                           scale * e * (value / (1 - c) - concentration * crowding)};
}

double surfactant_most_elasticity(const Surfactant *surfactant) {
    return 1 / fabs(drop_of(surfactant, 1));
}

void surfactant_rate(const Surface *surface, double diffusivity, const double *concentration,
                     const double *gradient, const double *slip, double *rate) {
    const size_t nodes = surface->sphere->nodes;
    double *inflow = SCRATCH(double, 3 * nodes);
    for (size_t k = 0; k < 3 * nodes; k += nodes)
        for (size_t i = 0; i < nodes; i++)
            inflow[k + i] = diffusivity * gradient[k + i] - concentration[i] * slip[k + i];
    surface_divergence(surface, inflow, rate);
    free(inflow);
}

void surfactant_reaction(const Surface *surface, double diffusivity, const double *by_concentration,
                         const double *adjoint_gradient, const double *flow_gradient, double *reaction) {
    const size_t nodes = surface->sphere->nodes;
    double *modes = SCRATCH(double, surface->sphere->modes);
    if (diffusivity > 0) {
        surface_divergence(surface, adjoint_gradient, modes);
        surface_from_amount(surface, 1, modes, reaction);
    }
    for (size_t i = 0; i < nodes; i++)
        reaction[i] = (diffusivity > 0 ? diffusivity * reaction[i] : 0) -
                      by_concentration[i] * gradient_trace(flow_gradient, nodes, i);
    free(modes);
}
