/* How a periodic flow changes as its lattice is strained, while the drops and their densities stay. */
#ifndef STOKES_STRAIN_H
#define STOKES_STRAIN_H

#include "stokes/solver.h"

/* The layer that the second takes, for a solver with these options. */
Layer *strain_layer_create(const Solver *solver, const LayerOptions *options);

/* Sets velocity[drop][3][nodes], the derivative by a strain along the gradient, for density[drop][3][nodes].
 */
void strain_derivative(const Solver *solver, Layer *layer, const double gradient[9], const double *density,
                       double *velocity);

#endif
