/* Error-controlled steps for stiff systems: the backward differentiation formulas of orders 1 to 5. */
#ifndef STEPPER_BDF_H
#define STEPPER_BDF_H

#include "stepper/system.h"

typedef struct Bdf Bdf;

/* `tolerance` bounds the error of each step, over the system's scales. `first_step` has the sign of the
 * direction. */
Bdf *bdf_create(const System *system, double tolerance, double time, const double *state, double first_step);
void bdf_destroy(Bdf *bdf); /* NULL is allowed */

/* One step towards `stop`, which ends no later than `limit`. Sets the time, state[size] and outputs[outputs].
 * The system's latest rate, and those outputs, are then from a state that the last correction has yet to
 * reach.
 */
Status bdf_step(Bdf *bdf, double stop, double limit, double *time, double *state, double *outputs);

/* The length that the next step would try or, after one that ended on the limit, the length of that. */
double bdf_next_step(const Bdf *bdf);

/* state[size] at a time within the last step. */
void bdf_interpolate(const Bdf *bdf, double time, double *state);

#endif
