/* The sum of the Stokes kernels over all the images of a lattice, in N log N time. Its velocity has no mean,
 * and nor has its pressure. With skip_own_group a group still feels its own images. */
#ifndef LAYER_EWALD_EWALD_H
#define LAYER_EWALD_EWALD_H

#include "layer/summation.h"
#include "surface/surface.h"

extern const Summation ewald_summation;

/* The sources' net force is borne by a mean gradient of pressure, which this adds to a flux or a pressure, as
 * Summation.apply does. The sources are the nodes of the surfaces. A flux counts it from each drop's
 * centroid, since a constant would change only the pressure within, and grow as the drop travels. */
void ewald_add_mean_pressure(const SumLayout *layout, const Surface *surfaces, Kernel kernel,
                             const double *strength, double *result);

#endif
