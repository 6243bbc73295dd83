/* The optimiser as a state machine: it is told how the latest trial went, and sets the next. */
#ifndef OPTIMIZE_DESCENT_H
#define OPTIMIZE_DESCENT_H

#include "optimize/history.h"

/* Whether a trial of this cost needs its gradient: it would be accepted, or is a probe for a saddle. */
bool descent_accepts(const Descent *descent, double cost);

/* Each judges the design's controls, then sets them to the next trial or, when the state is no longer
 * DESCENT_RUNNING, to the best design. Rejecting fails if nothing has been accepted yet. The cost of a trial
 * that is rejected for another reason is NaN. */
void descent_accept(Descent *descent, const OptimizeOptions *options, Design *design, double cost,
                    const double *gradient, Accuracy accuracy);
Status descent_reject(Descent *descent, const OptimizeOptions *options, Design *design, double cost);

/* Whether it stopped at its accuracy with a gradient that is too steep to vouch for a minimum. */
bool descent_may_have_stalled(const Descent *descent, const Design *design);

/* Sets the scales of a descent that has none. With `unit` they are all 1, as in an optimisation that was
 * begun in format 1. */
void descent_set_scales(Descent *descent, const Design *design, bool unit);

#endif
