/* How long a time step may be. */
#ifndef EVOLVE_STEP_SIZE_H
#define EVOLVE_STEP_SIZE_H

#include "evolve/problem.h"
#include "surface/surface.h"

/* The longest step that is stable under one drop's surface tension; infinite without any. */
double step_capillary_limit(const Problem *problem, size_t drop, const Surface *surface);

/* For a case that gives no step: its Courant number times the largest grid spacing, or else a step that is
 * stable and accurate for the initial surfaces and for far fields up to their bounds. */
double step_choose(const Problem *problem, const Surface *surfaces);

#endif
