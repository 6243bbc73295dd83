/* /forward/state, from which an interrupted run goes on: with fixed steps to the same bytes, and otherwise to
 * within the tolerance. */
#ifndef RUN_CHECKPOINT_H
#define RUN_CHECKPOINT_H

#include "model/estimator.h"
#include "run/march.h"
#include "stepper/timeline.h"
#include "store/trajectory.h"

/* For a march that has just taken the last of `steps` steps. */
void checkpoint_put(const March *march, const Estimator *estimator, size_t steps, Trajectory *trajectory);

/* Sets the march, the estimator and *steps. */
Status checkpoint_load(Trajectory *earlier, const Timeline *timeline, March *march, Estimator *estimator,
                       size_t *steps);

#endif
