/* Turns the time integrals of the sensitivities, which error-controlled steps carry, into values at the
 * stages of the classical Runge-Kutta scheme on any interval. The values are those of the nearest parabola in
 * the mean square. So the scheme's weights integrate them exactly against any amplitude that is linear on the
 * interval, however the steps fell. */
#ifndef RUN_PROJECTION_H
#define RUN_PROJECTION_H

#include "stepper/adaptive.h"

typedef struct {
    size_t count;
    double start, end; /* of the interval */
    double reached;    /* going back from the end */
    double *sums;      /* [4][count] */
} Projection;

/* The integrals are 0 at `end`. The caller frees `sums`. */
Projection projection_create(size_t count, double end);

/* Takes in the stepper's last step as far back as `time`. The integrals start at `first` in its vector. */
void projection_add(Projection *projection, const Adaptive *stepper, size_t first, double time);

/* Once the start is reached, sets values[4][count], and makes that the end of the next interval, whose start
 * the caller sets. */
void projection_finish(Projection *projection, double *values);

#endif
