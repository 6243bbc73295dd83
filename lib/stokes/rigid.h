/* The part of a vector field on a drop that is a rigid motion. */
#ifndef STOKES_RIGID_H
#define STOKES_RIGID_H

#include "surface/surface.h"

/* result[3][nodes] += factor times the rigid motion that is nearest to field[3][nodes] in the mean square
 * over the surface. It has the field's force and torque. The two arrays may be the same. */
void rigid_part_add(const Surface *surface, const double *field, double factor, double *result);

#endif
