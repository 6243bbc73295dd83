/* /forward: a run in time, streamed to a file. */
#ifndef IO_STAGE_TRAJECTORY_H
#define IO_STAGE_TRAJECTORY_H

#include "evolve/forward.h"
#include "io/stage/stage.h"

enum { TRAJECTORY_SERIES = 13 };
#define MAX_FILE_BYTES 1e12

typedef struct {
    const Stage *stage;
    Writer *writer;
    Series *series[TRAJECTORY_SERIES]; /* NULL where the case has no use for one */
    double *last_modes;                /* [drop][3][modes] */
    size_t times;                      /* written so far */
} Trajectory;

/* Fails if the whole run would not fit in the output. Release the trajectory in any case. */
Status trajectory_begin(const Stage *stage, const Timeline *timeline, Writer *writer, Trajectory *trajectory);
void trajectory_release(Trajectory *trajectory);

/* A snapshot, and the record of the step that follows it. */
void trajectory_add(Trajectory *trajectory, const Snapshot *snapshot);
void trajectory_add_record(Trajectory *trajectory, const double *record);
/* Starts from all the steps of an interrupted run. */
Status trajectory_copy(Trajectory *trajectory, Reader *reader);
/* Writes the last surfaces. */
void trajectory_end(const Trajectory *trajectory);

/* The timeline of a stored run, so that later stages take exactly its steps. Release it in any case. */
Status trajectory_load_timeline(const Stage *stage, Timeline *timeline);

#endif
