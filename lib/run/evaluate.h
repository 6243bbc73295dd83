/* A design's cost and gradient. */
#ifndef RUN_EVALUATE_H
#define RUN_EVALUATE_H

#include "optimize/check.h"
#include "store/trajectory.h"

/* Both in one call, by the tools' own drivers, with the trajectory in memory. */
Evaluator design_evaluate;

/* Runs it, and sets the model's values fitted[measurement_count]. */
Status design_fitted(const Design *design, double *fitted);

/* Sets gradient[count] of an unsteady cost, from a finished /adjoint. */
Status gradient_gather(const Design *design, Trajectory *trajectory, double *gradient);

#endif
