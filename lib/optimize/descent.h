/* The optimiser as a state machine: it is told how the latest trial went, and sets the next. */
#ifndef OPTIMIZE_DESCENT_H
#define OPTIMIZE_DESCENT_H

#include "optimize/descent_state.h"
#include "optimize/design.h"

void descent_release(Descent *descent);

/* Whether a trial of this cost would be accepted, and so needs its gradient. */
bool descent_accepts(const Descent *descent, double cost);

/* Each judges the design's controls, then sets them to the next trial or, when the state is no longer
 * DESCENT_RUNNING, to the best design. Rejecting fails if nothing has been accepted yet. */
void descent_accept(Descent *descent, const OptimizeOptions *options, Design *design, double cost,
                    const double *gradient);
Status descent_reject(Descent *descent, const OptimizeOptions *options, Design *design);

#endif
