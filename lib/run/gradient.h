/* The gradient of an unsteady cost, from a finished /adjoint. */
#ifndef RUN_GRADIENT_H
#define RUN_GRADIENT_H

#include "optimize/design.h"
#include "store/trajectory.h"

/* gradient[count] */
Status gradient_gather(const Design *design, Trajectory *trajectory, double *gradient);

#endif
