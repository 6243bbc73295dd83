/* The forward flow, as the adjoint reads it. Fixed steps meet the stored stages in reverse. Error-controlled
 * ones have it at any time, from the polynomial through the nearest records. A time that is repeated among
 * the records marks a kink or a change of degree, which no polynomial crosses. */
#ifndef RUN_REPLAY_H
#define RUN_REPLAY_H

#include "model/state.h"
#include "store/trajectory.h"

typedef struct Replay Replay;

/* The trajectory must outlive it. Destroy it in any case. */
Status replay_create(const Problem *problem, Trajectory *trajectory, Replay **replay);
void replay_destroy(Replay *replay); /* NULL is allowed */

/* Sets a record in any layout, for this stage of a step back. It is quickest when the times move steadily. */
Status replay_at(Replay *replay, double time, size_t stage, const Layout *layout, double *record);

/* Comes before a step back from this time, over the fixed `step` if that is their kind. Sets how long it may
 * be and still see all that the forward steps saw, and the degree that they had. */
Status replay_look_back(Replay *replay, double time, size_t step, double *longest, int *degree);

#endif
