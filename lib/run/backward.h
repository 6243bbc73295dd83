/* The driver of an adjoint run: from the end time to the start, over a finished /forward. */
#ifndef RUN_BACKWARD_H
#define RUN_BACKWARD_H

#include "model/problem.h"
#include "store/trajectory.h"

/* Fills /adjoint. Under MPI all ranks call together. */
Status backward_run(const Problem *problem, Trajectory *trajectory);

#endif
