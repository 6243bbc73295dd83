/* Moves the drops through time, one step a call, so that the caller can stream the results:
 *
 *     for (;;) {
 *         forward_observe(forward, &snapshot);
 *         if (forward_position(forward) == steps) break;
 *         forward_advance(forward, record);
 *     }
 */
#ifndef EVOLVE_FORWARD_H
#define EVOLVE_FORWARD_H

#include "evolve/timeline.h"

/* The drops at one time. The arrays belong to the run, and hold until its next call. */
typedef struct {
    double time;
    double cost;                 /* the running cost so far; at the end time, the whole cost */
    const double *modes;         /* [drop][3][modes] */
    const double *velocity;      /* [drop][3][modes]: the harmonics of u */
    const double *volume;        /* [drop] */
    const double *centroid;      /* [drop][3] */
    const double *moment;        /* [drop][9] */
    const double *drop_velocity; /* [drop][3] */
    const double *tail;          /* [drop]: surface_tail */
    const double *volume_drift;  /* [drop]: V / V(0) - 1 */
    double gap;                  /* the smallest distance between two drops; 0 with one drop */
    size_t iterations;           /* of GMRES, in the solve at this time */
} Snapshot;

/* What the adjoint needs of one step, as [stage][field][drop][3][modes]. The fields are the harmonics
 * of x, u, the grid's velocity V and, unless every viscosity ratio is 1, q J. */
enum { RECORD_POSITION, RECORD_VELOCITY, RECORD_MOTION, RECORD_DENSITY };
size_t record_fields(const Problem *problem);
size_t record_size(const Problem *problem);

typedef struct Forward Forward;

/* The problem and the timeline must outlive the run. `modes` is the initial surfaces. */
Forward *forward_create(const Problem *problem, const Timeline *timeline, const double *modes);
void forward_destroy(Forward *forward);

/* The number of steps taken. */
size_t forward_position(const Forward *forward);

/* Checks the surfaces and solves for the flow at the current time. Both calls warn when accuracy is
 * being lost, and fail with STATUS_BREAKDOWN, the time, the drop and the cause when it is gone. */
Status forward_observe(Forward *forward, Snapshot *snapshot);

/* Takes the step that follows an observation, and fills record[record_size] unless that is NULL. */
Status forward_advance(Forward *forward, double *record);

/* The state between an advance and the next observation. A new run of the same problem that restores
 * it goes on to the same numbers. */
size_t forward_state_size(const Forward *forward);
void forward_save(const Forward *forward, double *state);
Status forward_restore(Forward *forward, const double *state);

#endif
