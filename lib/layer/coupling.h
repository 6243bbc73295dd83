/* The action of the drops on a set of targets, other than a drop's own singular integral: a summation over
 * their nodes, and the near corrections to it. */
#ifndef LAYER_COUPLING_H
#define LAYER_COUPLING_H

#include "layer/near.h"
#include "layer/summation.h"

typedef struct Coupling Coupling;

/* The layout is copied. Its sources are the nodes of the surfaces, which like the rules must outlive the
 * coupling. */
Coupling *coupling_create(const SumLayout *layout, NearRules *rules, const Surface *surfaces);
void coupling_destroy(Coupling *coupling); /* NULL is allowed */

/* As Summation.apply. density[drop][3][modes] holds the harmonics of the strengths. */
void coupling_add(const Coupling *coupling, Kernel kernel, const double *density, const double *strength,
                  double *result);

#endif
