/* A lattice of periodic images. */
#ifndef LAYER_LATTICE_H
#define LAYER_LATTICE_H

#include <stdbool.h>

#include "base/vec3.h"

/* Its cell is centred on the origin. All zeros is no lattice. */
typedef struct {
    Vec3 edge[3];
    Vec3 dual[3]; /* dual[i] . edge[j] is 1 if i = j, and else 0 */
    double volume;
} Lattice;

/* From edges[3][3], and back. */
Lattice lattice_of(const double edges[9]);
void lattice_edges(const Lattice *lattice, double edges[9]);

/* Each edge gains the factor times matrix . edge. */
Lattice lattice_strained(const Lattice *lattice, double factor, const double matrix[9]);

static inline bool lattice_exists(const Lattice *lattice) {
    return lattice->volume > 0;
}

/* Between a point and its coordinates along the edges. */
static inline Vec3 lattice_coordinates(const Lattice *lattice, Vec3 point) {
    return (Vec3){vec3_dot(lattice->dual[0], point), vec3_dot(lattice->dual[1], point),
                  vec3_dot(lattice->dual[2], point)};
}

static inline Vec3 lattice_point(const Lattice *lattice, Vec3 along) {
    return vec3_step(vec3_step(vec3_scale(along.x, lattice->edge[0]), along.y, lattice->edge[1]), along.z,
                     lattice->edge[2]);
}

/* The whole coordinates of the cell that holds the point; zeros without a lattice. */
static inline Vec3 lattice_cell(const Lattice *lattice, Vec3 point) {
    const Vec3 along = lattice_coordinates(lattice, point);
    return (Vec3){floor(along.x + 0.5), floor(along.y + 0.5), floor(along.z + 0.5)};
}

/* Its image in the cell about the origin. */
static inline Vec3 lattice_wrap(const Lattice *lattice, Vec3 point) {
    return vec3_sub(point, lattice_point(lattice, lattice_cell(lattice, point)));
}

#endif
