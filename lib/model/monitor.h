/* Monitors a run's shapes, volumes, necks, tensions, gaps and singularities. It warns once when accuracy is
 * going, and stops the run, with the likely cause, when it is gone. Every failure is a STATUS_BREAKDOWN.
 * model/estimator.h follows the velocities. */
#ifndef MODEL_MONITOR_H
#define MODEL_MONITOR_H

#include "model/problem.h"
#include "model/tension.h"
#include "stokes/singularity.h"
#include "surface/surface.h"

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
    double stability; /* the largest step times decay rate that the scheme damps */
    DropMonitor *drops;
    double *tail, *volume_drift; /* [drop], at the last inspection */
    double gap, time;
    double step; /* the fixed one that followed the last inspection; 0 under error control */
    bool warned_volume, warned_gap, warned_step;
} Monitor;

Monitor monitor_create(const Problem *problem, const Surface *initial, double stability);
void monitor_release(Monitor *monitor);

/* Inspects sound surfaces, and their tensions unless that is NULL, at `time`, before a step of length `step`.
 */
Status monitor_inspect(Monitor *monitor, const Surface *surfaces, const Tension *tensions, double time,
                       double step);

/* The failure for a drop that shows this symptom, with its likely cause. */
Status monitor_diagnose(const Monitor *monitor, size_t index, double time, const char *symptom);

/* A drop that is near a singularity, which is then the likely cause of any failure; else the number of drops.
 */
size_t monitor_suspect(const Monitor *monitor);

#endif
