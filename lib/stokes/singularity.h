/* Where a formula is singular: where it divides by zero, or takes a root, a logarithm or the like at its
 * edge. */
#ifndef STOKES_SINGULARITY_H
#define STOKES_SINGULARITY_H

#include "stokes/formula.h"
#include "surface/surface.h"

typedef struct {
    double distance; /* from the surface, in radii: negative inside, and infinite if there is none within a
                        radius */
    Vec3 point;
} Singularity;

/* The one that is nearest to a sound surface, as far as Newton's method finds it. */
Singularity formula_singularity(const Formula *formula, const Surface *surface);

#endif
