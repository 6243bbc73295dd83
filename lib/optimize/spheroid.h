/* The spheroid control: R, a and three Euler angles give the ellipsoid with the axes (R, R, a R). */
#ifndef OPTIMIZE_SPHEROID_H
#define OPTIMIZE_SPHEROID_H

#include <stdbool.h>
#include <stddef.h>

enum { SPHEROID_CONTROLS = 5 };

/* The controls of the surface base[3][mode_count], whichever of its axes is the odd one. False when the
 * surface is not a spheroid. */
bool spheroid_recognize(size_t mode_count, const double *base, double control[SPHEROID_CONTROLS]);

/* modes[3][mode_count] of the spheroid about the base's centre. */
void spheroid_modes(size_t mode_count, const double *base, const double control[SPHEROID_CONTROLS],
                    double *modes);

/* The chain rule, from the gradient mode_gradient[3][mode_count] in the spheroid's harmonics. */
void spheroid_gradient(size_t mode_count, const double control[SPHEROID_CONTROLS],
                       const double *mode_gradient, double gradient[SPHEROID_CONTROLS]);

#endif
