/* Watches a run's resolution, volume and gaps. It warns once when accuracy is going, and stops the run,
 * with the likely cause, when it is gone. Every failure is a STATUS_BREAKDOWN. */
#ifndef MODEL_WATCH_H
#define MODEL_WATCH_H

#include "model/problem.h"
#include "surface/surface.h"

typedef struct {
    const Problem *problem;
    double stability; /* the largest step times decay rate that the scheme damps */
    double *first_volume, *first_tail, *first_length; /* [drop] */
    double *tail, *volume_drift;                      /* [drop], at the last inspection */
    double gap;
    double step;        /* the one that followed the last inspection */
    double *step_limit; /* [drop]: stable under surface tension, at the last inspection that passed */
    double *length;     /* [drop]: the long semi-axis over the initial radius, likewise */
    bool warned_tail, warned_volume, warned_gap, warned_step;
} Watch;

Watch watch_create(const Problem *problem, const Surface *initial, double stability);
void watch_release(Watch *watch);

/* Inspects sound surfaces at `time`, before a step of length `step`. */
Status watch_inspect(Watch *watch, const Surface *surfaces, double time, double step);

/* The failure for a drop whose surface is no longer sound at `time`. */
Status watch_lost_surface(const Watch *watch, size_t drop, double time);

#endif
