/* Error-controlled steps, forwards or backwards in time. An explicit pair takes them while it is accuracy
 * that limits them, and across short stretches, where it has no history to build. Once it is stability,
 * stepper/bdf.h takes over. */
#ifndef STEPPER_ADAPTIVE_H
#define STEPPER_ADAPTIVE_H

#include <stdbool.h>

#include "stepper/system.h"

typedef struct Adaptive Adaptive;

/* Copies the state. `tolerance` is the error aimed for at the end of a run, over the system's scales. `step`
 * is the length to try first, or 0. */
Adaptive *adaptive_create(const System *system, double tolerance, double time, const double *state,
                          double step);
void adaptive_destroy(Adaptive *stepper); /* NULL is allowed */

double adaptive_time(const Adaptive *stepper);
const double *adaptive_state(const Adaptive *stepper);
/* The length that the next step would try; 0 before the first. */
double adaptive_next_step(const Adaptive *stepper);

/* Evaluates the rate at the start, unless that or a step has been done. */
Status adaptive_begin(Adaptive *stepper);

/* One step towards `stop`, where the rate may have a kink, and no longer than `longest`. `stiffness` is the
 * fastest rate of decay. After it the system's latest rate is at the new state, or as near as bdf_step says.
 */
Status adaptive_step(Adaptive *stepper, double stop, double longest, double stiffness);

/* state[size] at a time within the last step. */
void adaptive_interpolate(const Adaptive *stepper, double time, double *state);

/* Samples from the last step, which end at its end and lie close enough for polynomials through six of them
 * to keep the tolerance. After adaptive_begin alone there is one, at the start. adaptive_sample returns the
 * time. */
size_t adaptive_samples(const Adaptive *stepper);
double adaptive_sample(const Adaptive *stepper, size_t index, double *state, double *outputs);

#endif
