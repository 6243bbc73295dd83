/* Where the steps of a run must land, and how long they may be. */
#ifndef RUN_PLAN_H
#define RUN_PLAN_H

#include "model/model.h"
#include "stepper/timeline.h"

/* The breaks are the knots of every flow, the corners of the paths and the times of the measurements. Fixed
 * steps land on the stored times too, and are laid out here, from the case and the first surfaces but not the
 * controls. Fails above MAX_STEPS; release the timeline in any case. */
Status plan_steps(const Problem *problem, const Surface *surfaces, Timeline *timeline);

/* The measurements that belong to this time: none, unless it is a break. */
MeasuredRange plan_measurements(const Problem *problem, const Timeline *timeline, double time);

/* The problem as a run solves it: errors in the rate must stay below those that the steps control. It borrows
 * all. */
Problem plan_solves(const Problem *problem);

/* Whether this is the start, the end or a multiple of time.output; and the first multiple after it. */
bool plan_is_output(const Problem *problem, double time);
double plan_next_output(const Problem *problem, double time);

/* Whether a multiple comes before another time, and is not that time itself. */
bool plan_is_before(const Problem *problem, double output, double time);

/* A bound on an error-controlled step towards `stop`, forwards or backwards, so that it skips nothing of a
 * path. `next` is the length that the stepper means to try, or 0 if it has none in mind. */
double plan_longest_step(const Problem *problem, const Surface *surfaces, double from, double stop,
                         double next);

/* Fails if fixed steps are too long for a path or a schedule in the cost. The model has just been solved. */
Status plan_check_steps(const Model *model, const Timeline *timeline);

#endif
