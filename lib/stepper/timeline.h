/* The breaks on which steps must land, and fixed steps that are equal between them. */
#ifndef STEPPER_TIMELINE_H
#define STEPPER_TIMELINE_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_STEPS = 10000000 };

/* Times that differ by less than this part of the run are one. */
static const double SAME_TIME = 1e-11;

typedef struct {
    size_t steps;
    size_t breaks;
    double *break_time; /* [breaks], rising from the start to the end */
    size_t *break_step; /* [breaks]: the steps taken by then */
} Timeline;

/* Has a break at each of times[count], which may come in any order and repeat, and no steps yet. */
Timeline timeline_create(size_t count, const double *times);
void timeline_release(Timeline *timeline);

/* Lays out steps no longer than `longest`. False if that takes more than MAX_STEPS. */
bool timeline_divide(Timeline *timeline, double longest);

/* The index of the break at exactly this time, or else the number of breaks. */
size_t timeline_break_at(const Timeline *timeline, double time);

/* For step = 0..steps. */
double timeline_time(const Timeline *timeline, size_t step);

#endif
