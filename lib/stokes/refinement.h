/*
 * GMRES with most of its iterations on cheaper copies of the operator. The true operator gives the residual,
 * a rough one gives the correction, and that repeats until the rough one's error in the correction is below
 * the goal. This is iterative refinement, as in Turner and Walker, SIAM J. Sci. Stat. Comput. 13, 815 (1992).
 */
#ifndef STOKES_REFINEMENT_H
#define STOKES_REFINEMENT_H

#include "stokes/gmres.h"

typedef struct {
    Operator matrix;
    double error;  /* in a product, over the norm of the vector */
    bool doubtful; /* it may err by more, so the true operator has the last word */
} RoughOperator;

/* As gmres_solve. rough[count] come in the order of falling error, and there may be none. */
Status refinement_solve(const Operator *matrix, size_t count, const RoughOperator *rough, const double *rhs,
                        double goal, double *x, size_t *iterations);

#endif
