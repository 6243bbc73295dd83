/* How far a drop reaches along its principal axes. */
#ifndef SURFACE_EXTENT_H
#define SURFACE_EXTENT_H

#include "surface/nearest.h"

/* Where the surface reaches furthest along a unit vector. */
Patch surface_furthest(const Surface *surface, Vec3 direction);

/* A quick upper bound on how far that is from the centroid. */
double surface_reach_along(const Surface *surface, Vec3 direction);

/* Half the width of the surface along each principal axis of its moment, in the order of moment_axes. On an
 * ellipsoid these are the semi-axes. */
void surface_half_lengths(const Surface *surface, double half_lengths[3]);

/* Taylor's D = (L - B) / (L + B), from the longest and the shortest half-length. */
double surface_deformation(const Surface *surface);

#endif
