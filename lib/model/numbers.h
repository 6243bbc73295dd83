/* The dimensionless numbers of a drop of radius R and tension sigma. They are infinite without tension,
 * unless they are 0. */
#ifndef MODEL_NUMBERS_H
#define MODEL_NUMBERS_H

#include "model/problem.h"

/* The viscosity times R times the far field's rate of strain, over sigma. The rate is sqrt(2 e:e), which is
 * the shear rate in simple shear: in the root mean square over the surface, and the largest of any time. */
double capillary_number(const Problem *problem, size_t drop, const Surface *surface);

/* The buoyancy times R^2, over sigma. */
double bond_number(const Problem *problem, size_t drop, const Surface *surface);

#endif
