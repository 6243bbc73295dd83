/* Plane walls, across one of the three axes. */
#ifndef SURFACE_WALL_H
#define SURFACE_WALL_H

#include "base/vec3.h"
#include <stddef.h>

typedef struct {
    size_t axis;
    double position;
    double side; /* 1 if the fluid lies above it, and -1 if below */
} Wall;

/* It points into the fluid. */
static inline Vec3 wall_normal(const Wall *wall) {
    return vec3_scale(wall->side, vec3_axis(wall->axis));
}

/* Negative behind the wall. */
static inline double wall_height(const Wall *wall, Vec3 point) {
    return vec3_dot(point, wall_normal(wall)) - wall->side * wall->position;
}

/* The component of a vector that comes k-th when the two along the wall come first. */
static inline size_t wall_component(const Wall *wall, size_t k) {
    return (wall->axis + 1 + k) % 3;
}

#endif
