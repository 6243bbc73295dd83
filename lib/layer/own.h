/*
 * Each drop's action on itself. A solve asks for the flux of a density, corrects that density a little,
 * and asks for its value. So the value is formed along with the flux, which shares most of the
 * work, and afterwards only the correction needs a sum, in single precision or not at all.
 */
#ifndef LAYER_OWN_H
#define LAYER_OWN_H

#include "layer/quadrature.h"

extern const Quadrature *const QUADRATURES[]; /* by QuadratureKind */

typedef struct OwnAction OwnAction;

/* The sphere must outlive it. */
OwnAction *own_create(const Sphere *sphere, size_t drops, const LayerOptions *options);
void own_destroy(OwnAction *own);

/* Call it when the surfaces change. */
void own_forget(OwnAction *own);

/* As Quadrature.apply. Several threads may call it at once, for different drops. */
void own_apply(OwnAction *own, Kernel kernel, size_t drop, const Surface *surface, const double *density,
               double *result);

#endif
