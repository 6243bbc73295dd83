/* Monitors a run's shapes, volumes, necks, tensions, gaps and singularities. It warns once when accuracy is
 * going, and stops the run, with the likely cause, when it is gone. Every failure is a STATUS_BREAKDOWN.
 * model/estimator.h follows the velocities. */
#ifndef MODEL_MONITOR_H
#define MODEL_MONITOR_H

#include "model/estimator.h"
#include "stokes/singularity.h"

/* What is kept of one drop. Lengths are over its first radius. */
typedef struct {
    double first_volume, first_tail, first_length, first_anisotropy;
    /* At the last inspection that passed. */
    double length;     /* the long semi-axis */
    double neck;       /* infinite unless it is thin */
    double step_limit; /* the longest that is stable under surface tension */
    double tension;    /* the least, over the most; 1 if it is uniform */
    double least_tension;

    Singularity singularity;
    const Flow *singular_flow; /* NULL unless there is one within a radius */
} DropMonitor;

typedef struct {
    const Problem *problem;
    const Estimator *estimator;
    double stability; /* the largest step times decay rate that the scheme damps */
    DropMonitor *drops;
    double *tail, *volume_drift; /* [drop], at the last inspection */
    double gap, time;
    int degree;
    double step; /* the fixed one that followed the last inspection; 0 under error control */
    bool warned_volume, warned_gap, warned_step, warned_negative;
} Monitor;

/* The estimator must outlive it. */
Monitor monitor_create(const Estimator *estimator, const Surface *initial, double stability);
void monitor_release(Monitor *monitor);

/* Inspects a model that is set to `time`, before a step of length `step`.
 */
Status monitor_inspect(Monitor *monitor, const Model *model, double time, double step);

/* Passes on the status of a model or a stepper. To a breakdown it adds the time, and the likely cause. */
Status monitor_explain(const Monitor *monitor, const Model *model, double time, Status status);

#endif
