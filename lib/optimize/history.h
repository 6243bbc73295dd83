/* How a descent remembers the design's present controls, with their cost and gradient. */
#ifndef OPTIMIZE_HISTORY_H
#define OPTIMIZE_HISTORY_H

#include "optimize/descent_state.h"
#include "optimize/design.h"

void descent_release(Descent *descent);

/* Adds their changes from the best design to the pairs, and forgets those that the method cannot use. */
void history_add_pair(Descent *descent, const OptimizeOptions *options, const Design *design,
                      const double *gradient);

/* Makes them the best design. Unless they are the first, their pair must have been added. */
void history_add_row(Descent *descent, const Design *design, double cost, const double *gradient);

#endif
