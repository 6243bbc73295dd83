/* A system of ordinary differential equations, dy/dt = f(t, y), as a stepper sees it. */
#ifndef STEPPER_SYSTEM_H
#define STEPPER_SYSTEM_H

#include <float.h>
#include <math.h>
#include <stddef.h>

#include "base/status.h"

typedef struct {
    size_t size;    /* of y */
    size_t outputs; /* the values that come with each rate, for the stepper to hand back; may be 0 */
    void *context;

    /* Sets rate[size] and outputs[outputs]. `stage` counts the evaluations within a Runge-Kutta step. */
    Status (*rate)(void *context, double time, size_t stage, const double *state, double *rate,
                   double *outputs);

    /* The rest is for error control. A rate that fails with STATUS_BREAKDOWN then only shortens the step. */

    /* Sets scale[size]: the size against which the tolerance measures each value's error. */
    void (*scale)(void *context, const double *state, double *scale);
    /* Replaces x[size] by (I - gamma J)^-1 x, for a J that is near the stiff part of df/dy at the latest
     * rate. */
    void (*implicit)(void *context, double gamma, double *x);
} System;

/* Sets weights[size]: 1 over what a step may err by in each value, which is no less than a hundred of its
 * roundings. */
static inline void system_weights(const System *system, const double *state, double tolerance,
                                  double *weights) {
    system->scale(system->context, state, weights);
    for (size_t i = 0; i < system->size; i++)
        weights[i] = 1 / (tolerance * weights[i] + 100 * DBL_EPSILON * fabs(state[i]) + DBL_MIN);
}

static inline Status stepper_stalled(void) {
    return FAIL(STATUS_BREAKDOWN, "no step is short enough to meet time.tolerance");
}

/* The largest |x| times its weight; infinite if any is not a number. No stepper, CVODE included, reduces a
 * vector to a number in any other way. */
static inline double weighted_norm(size_t size, const double *x, const double *weights) {
    double largest = 0;
    for (size_t i = 0; i < size; i++) {
        const double value = fabs(x[i]) * weights[i];
        if (!(value <= largest)) largest = isnan(value) ? INFINITY : value;
    }
    return largest;
}

#endif
