/* A system of ordinary differential equations, dy/dt = f(t, y), as a stepper sees it. */
#ifndef STEPPER_SYSTEM_H
#define STEPPER_SYSTEM_H

#include <stddef.h>

#include "base/status.h"

typedef struct {
    size_t size;    /* of y */
    size_t outputs; /* the values that come with each rate, for the stepper to hand back; may be 0 */
    void *context;

    /* Sets rate[size] and outputs[outputs]. `stage` counts the evaluations within a Runge-Kutta step. */
    Status (*rate)(void *context, double time, size_t stage, const double *state, double *rate,
                   double *outputs);
} System;

#endif
