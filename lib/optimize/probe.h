/* Tells a saddle from a minimum. Where symmetry makes the gradient by some controls vanish, a descent never
 * moves them. So before it ends, a few trials probe them for a direction in which the cost curves down. */
#ifndef OPTIMIZE_PROBE_H
#define OPTIMIZE_PROBE_H

#include "optimize/descent_state.h"
#include "optimize/design.h"

/* A saddle is found if the cost curves up steeply in fewer directions than this. */
enum { MOST_PROBES = 12 };

/* Sets descent->direction to the next probe, or returns false if there is nothing more to learn. The latest
 * pairs are those of the probes so far. A change in the cost below `error` is none. */
bool probe_choose(Descent *descent, const OptimizeOptions *options, const Design *design, double error);

/* Whether the cost curves down along the latest pair. */
bool probe_is_concave(const Descent *descent, const Design *design);

#endif
