/* Surfaces for tests. */
#ifndef TESTS_SHAPES_H
#define TESTS_SHAPES_H

#include "base/random.h"
#include "base/vec3.h"
#include "surface/ellipsoid.h"
#include "surface/surface.h"

/* A new array of surfaces. */
Surface *ellipsoid_surfaces(const Sphere *sphere, size_t count, const Ellipsoid *ellipsoids);

/* Axes between 0.7 and 1.4, at any angles, within `spread` of the origin along each axis. */
Ellipsoid random_ellipsoid(Random *random, double spread);

/* Adds random harmonics of degrees 2 and 3, up to this size. */
void roughen(Surface *surface, Random *random, double size);

Vec3 random_direction(Random *random);

#endif
