/* The driver of a forward run: it joins the model to a stepper, monitors it, and fills /forward and /cost. It
 * warns when accuracy is being lost, and fails with STATUS_BREAKDOWN, the time, the drop and the cause when
 * it is gone. Under MPI all ranks call together. */
#ifndef RUN_FORWARD_H
#define RUN_FORWARD_H

#include "model/problem.h"
#include "store/trajectory.h"

typedef struct Forward Forward;

/* `modes` is the first surfaces, [drop][3][modes]. The problem and the trajectory must outlive the run. */
Forward *forward_create(const Problem *problem, const double *modes, Trajectory *trajectory);
void forward_destroy(Forward *forward); /* NULL is allowed */

/* One of these comes first. The second copies an interrupted run of the same design, and goes on from it. */
Status forward_start(Forward *forward);
Status forward_resume(Forward *forward, Trajectory *earlier);

/* Looks at the drops, stores them if it is time to, and takes a step. */
Status forward_step(Forward *forward);

/* Steps to the end, and sets the cost. Fails with STATUS_INTERRUPTED after a deferred signal. */
Status forward_finish(Forward *forward, double *cost);

/* The model's values for the measurements, once it has finished. */
const double *forward_fitted(const Forward *forward);

/* Completes the trajectory as far as the run has come. If it is `resumable`, that is between two steps, and
 * /forward/state is stored. */
void forward_close(Forward *forward, bool resumable);

#endif
