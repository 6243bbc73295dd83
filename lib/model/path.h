/* A point that moves: a not-a-knot cubic spline through samples. One sample is a fixed point, two
 * a line and three a parabola. */
#ifndef MODEL_PATH_H
#define MODEL_PATH_H

#include <stddef.h>

typedef struct Path Path;

/* Copies time[count], which must rise strictly, and points[count][3]. */
Path *path_create(size_t count, const double *time, const double *points);
void path_destroy(Path *path); /* NULL is allowed */

void path_at(const Path *path, double time, double point[3]);

#endif
