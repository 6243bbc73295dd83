/* A design's cost and gradient in one call, with the trajectory held in memory. */
#ifndef OPTIMIZE_EVALUATE_H
#define OPTIMIZE_EVALUATE_H

#include "optimize/design.h"

/* Sets the cost, and gradient[count] unless that is NULL. With a gradient, a static problem also sets
 * shape[drop][nodes] unless that is NULL. */
Status design_evaluate(const Design *design, double *cost, double *gradient, double *shape);

#endif
