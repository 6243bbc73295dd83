/* The time steps of a run. They depend on the case and the initial surfaces but not on the controls,
 * so that the cost is a smooth function of those. */
#ifndef EVOLVE_TIMELINE_H
#define EVOLVE_TIMELINE_H

#include "evolve/problem.h"

enum { MAX_STEPS = 10000000, MAX_STAGES = 4 };

/* An explicit Runge-Kutta scheme whose stage s starts from x + offset[s] dt V(stage s - 1). */
typedef struct {
    size_t stages;
    double offset[MAX_STAGES], weight[MAX_STAGES];
    double stability; /* the largest dt times decay rate that it damps */
    double accuracy;  /* the dt times rate of change that an automatic step aims for */
} Scheme;

const Scheme *scheme_of(TimeMethod method);

/* Equal steps between breaks, which are 0, the end and the knots of every flow. */
typedef struct {
    size_t steps;
    size_t breaks;
    double *break_time; /* [breaks] */
    size_t *break_step; /* [breaks] */
} Timeline;

/* Fails above MAX_STEPS. `modes` is the initial surfaces, [drop][3][modes]. */
Status timeline_create(const Problem *problem, const double *modes, Timeline *timeline);
void timeline_release(Timeline *timeline);

/* For step = 0..steps. */
double timeline_time(const Timeline *timeline, size_t step);

#endif
