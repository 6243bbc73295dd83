/* A design's cost and gradient in one call, by the tools' own drivers, with the trajectory in memory. */
#ifndef RUN_EVALUATE_H
#define RUN_EVALUATE_H

#include "optimize/check.h"

Evaluator design_evaluate;

/* Runs it, and sets the model's values fitted[measurement_count]. */
Status design_fitted(const Design *design, double *fitted);

#endif
