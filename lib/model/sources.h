/* The hydrodynamic sources of Fikl and Bodony's adjoint equation on one drop, from surface derivatives alone:
 *
 *     S* = 2 (1 - lambda) (e:e* + tr e tr e*) + lambda s.s* - (lambda s + l).(lambda s* + l*)
 *     C* = n . laplacian u* + 2 grad u* : grad n
 *
 * e is the symmetric tangential part of grad u, s the tangential part of the inner traction, and l that of
 * the jump.
 *
 * Gradients are [component][3][nodes], as surface_differentiate gives them. Other vectors are [3][nodes]. */
#ifndef MODEL_SOURCES_H
#define MODEL_SOURCES_H

#include "surface/surface.h"

/* The forward or the adjoint flow on a drop. */
typedef struct {
    const double *gradient; /* unread at viscosity ratio 1 */
    const double *inner;    /* the traction; its normal part is unread */
    const double *pull;     /* -l; NULL if that is zero */
} SurfaceFlow;

/* inner[3][nodes] with the tangential part that a normal jump leaves it: that of -q / (1 - lambda). It is 0
 * so near a ratio of 1 that the division would only magnify the solver's error; S* then vanishes anyway. The
 * arrays may be the same. */
void inner_from_density(double viscosity_ratio, size_t nodes, const double *density, double *inner);

/* source[nodes] += S* */
void add_viscous_source(const Surface *surface, double viscosity_ratio, const SurfaceFlow *flow,
                        const SurfaceFlow *adjoint, double *source);

/* source[nodes] += factor C*, times weight[nodes] unless that is NULL. */
void add_capillary_source(const Surface *surface, double factor, const double *weight,
                          const double *adjoint_gradient, const double *adjoint_laplacian, double *source);

#endif
