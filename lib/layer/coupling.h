/* The action of the drops on a set of targets, other than a drop's own singular integral: a summation over
 * their nodes, which for the near targets is taken back and replaced by a finer rule. */
#ifndef LAYER_COUPLING_H
#define LAYER_COUPLING_H

#include "layer/near.h"

typedef struct Coupling Coupling;

/* The layout is copied. Its sources are the nodes of the surfaces, which like the rules must outlive the
 * coupling. */
Coupling *coupling_create(const SumLayout *layout, NearRules *rules, const Surface *surfaces);
void coupling_destroy(Coupling *coupling); /* NULL is allowed */

/* As Summation.apply. density[drop][component][modes] holds the harmonics of the strengths. */
void coupling_add(Coupling *coupling, Kernel kernel, const double *density, const double *strength,
                  double *result);

/* The layout's summation, or with a lattice Ewald's. SUMMATION_AUTO is settled by a fixed rule on the sizes
 * and the tolerance, never by timing. */
SummationKind coupling_summation(const SumLayout *layout, LayerQuantity quantity);

#endif
