/* A switch whose first two derivatives are continuous, so that a time stepper does not notice it. */
#ifndef BASE_SMOOTH_H
#define BASE_SMOOTH_H

#include <math.h>

/* 0 below 0, and 1 above 1. */
static inline double smooth_step(double x) {
    const double s = fmin(fmax(x, 0), 1);
    return s * s * s * (10 - 15 * s + 6 * s * s);
}

#endif
