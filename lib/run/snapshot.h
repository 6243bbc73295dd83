/* The drops at one time, as a row of the datasets in /forward. */
#ifndef RUN_SNAPSHOT_H
#define RUN_SNAPSHOT_H

#include "model/estimator.h"
#include "model/monitor.h"
#include "run/march.h"
#include "store/trajectory.h"

typedef struct {
    double time, cost;
    /* They have just solved, inspected and measured. */
    const March *march;
    const Monitor *monitor;
    const Estimator *estimator;
    const double *state;
} Snapshot;

/* Creates those datasets, and returns their bytes. A run that goes on from an `earlier` one, which may be
 * NULL, has only those that it had. */
double snapshot_open(const Problem *problem, Trajectory *trajectory, const Trajectory *earlier);

void snapshot_put(const Snapshot *snapshot, size_t row, Trajectory *trajectory);

/* Puts a row of harmonics, cut or filled up from this degree to the trajectory's. */
void snapshot_put_modes(Trajectory *trajectory, const char *path, size_t row, int degree,
                        const double *modes);

/* The last surfaces, and their fields. */
void snapshot_put_final(const Problem *problem, const Layout *layout, const double *state,
                        Trajectory *trajectory);

#endif
