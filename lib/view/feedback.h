/* The arithmetic and the tables of workflows/feedback.mk. */
#ifndef VIEW_FEEDBACK_H
#define VIEW_FEEDBACK_H

#include <stdio.h>

#include "store/datafile.h"

/* A line for each interval of the case: its start, its end, and the end of its plan. */
Status print_intervals(const Problem *problem, double interval, double horizon, FILE *stream);

/* A row of applied.csv under its header: the mean of each controlled amplitude from `start` to `end`. */
void print_applied(const Problem *plan, double start, double end, FILE *stream);

/* A line for each controlled flow: its knots, spread anew from `start` to `end`. The plan is constant beyond
 * its own end. */
void print_next_guess(const Problem *plan, double start, double end, FILE *stream);

/* The rows of measured.csv for the last drops, under their header. Those of a `device` have only the
 * centroid, and what else its table gives, if `report` names one. */
Status print_measured(const DataFile *file, double time, bool device, const char *report, FILE *stream);

#endif
