/* The hydrodynamic sources of Fikl and Bodony's adjoint equation on one drop, from surface derivatives alone:
 *
 *     S* = (1 - lambda) (2 e:e* + 2 tr e tr e* + lambda s.s*)
 *     C* = n . laplacian u* + 2 grad u* : grad n
 *
 * e is the symmetric tangential part of grad u, and s the tangential part of the inner traction. The
 * jump is normal, so (1 - lambda) s is minus the tangential part of the density q.
 *
 * Gradients are [component][3][nodes], as surface_differentiate gives them. Other vectors are [3][nodes]. */
#ifndef MODEL_SOURCES_H
#define MODEL_SOURCES_H

#include "surface/surface.h"

/* source[nodes] += S*. Reads nothing at viscosity ratio 1. */
void add_viscous_source(const Surface *surface, double viscosity_ratio, const double *gradient,
                        const double *density, const double *adjoint_gradient, const double *adjoint_density,
                        double *source);

/* source[nodes] += factor C* */
void add_capillary_source(const Surface *surface, double factor, const double *adjoint_gradient,
                          const double *adjoint_laplacian, double *source);

#endif
