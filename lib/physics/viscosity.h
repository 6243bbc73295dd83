#ifndef PHYSICS_VISCOSITY_H
#define PHYSICS_VISCOSITY_H

#include "physics/effect.h"

extern const Effect viscosity_effect;

/* inner[3][nodes] with the tangential part that a normal jump leaves it: that of -q / (1 - lambda). It is 0
 * so near a ratio of 1 that the division would only magnify the solver's error; S* then vanishes anyway. The
 * arrays may be the same. */
void inner_from_density(double viscosity_ratio, size_t nodes, const double *density, double *inner);

#endif
