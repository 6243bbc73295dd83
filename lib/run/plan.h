/* Lays out a run's fixed steps. */
#ifndef RUN_PLAN_H
#define RUN_PLAN_H

#include "model/problem.h"
#include "stepper/timeline.h"
#include "surface/surface.h"

/* The steps land on the knots of every flow. They depend on the case and the first surfaces but not on the
 * controls. Fails above MAX_STEPS; release the timeline in any case. */
Status plan_steps(const Problem *problem, const Surface *surfaces, Timeline *timeline);

#endif
