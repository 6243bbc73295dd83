/* One surface on a grid of its own, for tests. */
#ifndef TESTS_LONE_DROP_H
#define TESTS_LONE_DROP_H

#include "base/vec3.h"
#include "surface/ellipsoid.h"
#include "surface/surface.h"

/* The ellipsoid, with seeded harmonics of degrees 2 and 3 up to the size `roughness` added to it. */
Surface *lone_drop_create(int degree, const Ellipsoid *ellipsoid, double roughness);
void lone_drop_destroy(Surface *surface);

/* A vector at each point, from the point's offset from the centroid and its normal. */
typedef Vec3 SurfaceField(Vec3 offset, Vec3 normal);

/* A new array [3][nodes]. */
double *lone_drop_sample(const Surface *surface, SurfaceField *field);

/* A new array [3][modes]: the harmonics of J times values[3][nodes]. */
double *lone_drop_density(const Surface *surface, const double *values);

#endif
