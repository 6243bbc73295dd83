/* A surface as its harmonics alone, at a degree of its own. */
#ifndef SURFACE_SHAPE_H
#define SURFACE_SHAPE_H

#include "surface/surface.h"

/* The caller frees `modes`, which is NULL if there is no shape. */
typedef struct {
    int degree;
    double *modes; /* [3][modes] */
} Shape;

/* The surface, on a grid of its own that resolves it, for shape_surface_destroy to free. */
Surface *shape_surface(const Shape *shape);
void shape_surface_destroy(Surface *surface);

/* x becomes matrix (x - from) + to. */
void shape_transform(const double matrix[9], Vec3 from, Vec3 to, Shape *shape);

/* Turns the shape about its centroid by a row-major rotation, and moves that to `center` unless it is NULL.
 */
void shape_place(Shape *shape, const double rotation[9], const double *center);

/* The root mean square of the degrees above this one, over that of degree 1. */
double shape_tail(const Shape *shape, int degree);

#endif
