/* A design's cost and gradient in one call, by the tools' own drivers, with the trajectory in memory. */
#ifndef RUN_EVALUATE_H
#define RUN_EVALUATE_H

#include "optimize/check.h"

Evaluator design_evaluate;

#endif
