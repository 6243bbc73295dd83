/* The distance from a point to a drop's nodes, which sorting the near targets asks for very often. */
#ifndef LAYER_NODE_DISTANCE_H
#define LAYER_NODE_DISTANCE_H

#include <stddef.h>

#include "base/isa.h"
#include "base/vec3.h"

/* The least of weight[count] times the squared distance from points[3][count]. */
typedef double LeastSquare(size_t count, const double *points, const double *weight, Vec3 point);
ISA_DECLARE(LeastSquare, least_square);

#endif
