/* An insoluble surfactant (Stone and Leal, J. Fluid Mech. 220, 161 (1990)). Its concentration G is over the
 * value at which the drop has its stated tension, and multiplies that by
 *
 *     linear     g = (1 - E G) / (1 - E)
 *     langmuir   g = (1 + E log(1 - c G)) / (1 + E log(1 - c))
 *
 * with the elasticity E and the coverage c. The state holds the harmonics of G J, whose degree 0 is the mass.
 */
#ifndef MODEL_SURFACTANT_H
#define MODEL_SURFACTANT_H

#include "stokes/fluid.h"
#include "surface/surface.h"

typedef struct {
    double value, by_concentration, by_elasticity, by_coverage;
} TensionFactor;

TensionFactor surfactant_factor(const Surfactant *surfactant, double concentration);

/* The elasticity at which the denominator of g vanishes. */
double surfactant_most_elasticity(const Surfactant *surfactant);

/* The part of the surface that it fills; 0 under the linear law, which has no limit. */
static inline double surfactant_filling(const Surfactant *surfactant, double concentration) {
    return surfactant->law == SURFACTANT_LANGMUIR ? surfactant->coverage * concentration : 0;
}

/* rate[modes] of G J = J div(D grad G - G slip), where slip[3][nodes] is the fluid's velocity less the
 * grid's. */
void surfactant_rate(const Surface *surface, double diffusivity, const double *concentration,
                     const double *gradient, const double *slip, double *rate);

/* reaction[nodes] = R = D Laplacian G* - (d tension / d G) div u*, from the gradients of G* and of u*. */
void surfactant_reaction(const Surface *surface, double diffusivity, const double *by_concentration,
                         const double *adjoint_gradient, const double *flow_gradient, double *reaction);

#endif
