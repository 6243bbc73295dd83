/* Fills /forward as a run goes: a row for each stored time, and the records that the adjoint reads. */
#ifndef RUN_RECORDER_H
#define RUN_RECORDER_H

#include "run/march.h"
#include "run/snapshot.h"
#include "stepper/timeline.h"

typedef struct {
    const Problem *problem;
    Trajectory *trajectory;
    bool for_adjoint;     /* there are records to keep */
    size_t rows, records; /* so far */
    Layout last_layout;   /* of the state in the last row or, before there is one, of the design */
    double *last_state;   /* the caller frees it */
} Recorder;

/* `modes` is the first surfaces, [drop][3][modes]. */
Recorder recorder_create(const Problem *problem, const double *modes, Trajectory *trajectory);

/* Creates the datasets, if there is room for them. `earlier` is a run to go on from, or NULL. */
Status recorder_open(const Recorder *recorder, const Timeline *timeline, const Trajectory *earlier);
/* Copies all that it stored in this many steps. */
Status recorder_copy(Recorder *recorder, Trajectory *earlier, size_t steps);

void recorder_put_row(Recorder *recorder, const Snapshot *snapshot);
/* The records of the march's last step. Under error control they start at this one of its samples. */
void recorder_put_step(Recorder *recorder, const March *march, size_t first_sample);

/* Cuts the datasets to what has been put, and adds the last surfaces. */
void recorder_close(const Recorder *recorder);

#endif
