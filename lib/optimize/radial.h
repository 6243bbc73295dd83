/* The shape control: x = base + d e, with d = sum of z(n, m) Y(n, m) / (1 + n) over n below the case's
 * degree.
 *
 * e is the degree-1 part of the base over its mean radius, so it points away from the centre and x stays
 * within the surface's degree. The factor 1 / (1 + n) makes steepest descent in z a smoothing descent in d,
 * which offsets the cost's stiffness at high degree.
 *
 * Degree 2 acts as the pure strain that moves a sphere's surface by as much. Ellipsoids then need no higher
 * harmonics, and the series of a nearly ellipsoidal drop converges far sooner. */
#ifndef OPTIMIZE_RADIAL_H
#define OPTIMIZE_RADIAL_H

#include "optimize/control.h"

extern const Control radial_control;

#endif
