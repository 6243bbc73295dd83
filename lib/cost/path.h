/* A point that moves: a not-a-knot cubic spline through samples. One sample is a fixed point, two
 * a line and three a parabola. */
#ifndef COST_PATH_H
#define COST_PATH_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Path Path;

/* Copies time[count], which must rise strictly, and points[count][3]. */
Path *path_create(size_t count, const double *time, const double *points);
void path_destroy(Path *path); /* NULL is allowed */

/* Joins the samples by straight lines instead. */
void path_straighten(Path *path);

/* How far it swings beyond two neighbouring samples at worst, over the extent of them all; and when. */
double path_overshoot(const Path *path, double *time);

void path_at(const Path *path, double time, double point[3]);

/* The furthest that it gets from its first sample. */
double path_extent(const Path *path);

/* The time of the first later sample at which straight lines meet further than `distance` from the line
 * between its neighbours. Infinite if there is none. */
double path_next_corner(const Path *path, double time, double distance);

/* Whether, between two times in either order, it stays within `distance` of the polynomial through `count` of
 * its points. If so, a step between the two with as many stages skips nothing. */
enum { MOST_PATH_POINTS = 6 };
bool path_is_smooth(const Path *path, double from, double to, size_t count, double distance);

#endif
