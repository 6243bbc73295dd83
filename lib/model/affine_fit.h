/* The affine motion that comes nearest to moving a surface as the flow does. */
#ifndef MODEL_AFFINE_FIT_H
#define MODEL_AFFINE_FIT_H

#include "base/vec3.h"
#include "surface/surface.h"

/* motion[3][nodes] = (u.n) n + the tangential part of w = U + E r + spin x r, for u = velocity[3][nodes] and
 * r = x - centroid. U and the symmetric E minimise the integral of ((u - w).n)^2. */
void affine_motion(const Surface *surface, const double *velocity, Vec3 spin, double *motion);

#endif
