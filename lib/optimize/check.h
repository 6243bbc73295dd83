/* Compares the adjoint gradient with finite differences over a ladder of steps. */
#ifndef OPTIMIZE_CHECK_H
#define OPTIMIZE_CHECK_H

#include <stdint.h>

#include "optimize/design.h"

typedef struct {
    size_t rungs;        /* 0 for the default ladder */
    const double *steps; /* [rungs], falling */
    /* 0 for the default: each control when there are at most 12, else 5 seeded random combinations;
     * for the shape control, Gaussian bumps at 5 seeded points. */
    size_t directions;
    uint64_t seed;
    double bump_width;
    double tolerance;
} CheckOptions;

/* Errors are relative, in the 2-norm over the directions. An order compares a rung with the one before,
 * and is 0 on the first. A rung at which a run breaks down is left out, with a warning. */
typedef struct {
    size_t rungs, directions;
    double *step;                          /* [rungs] */
    double *forward_error, *central_error; /* [rungs] */
    double *forward_order, *central_order; /* [rungs] */
    double *adjoint;                       /* [directions]: the derivatives by the adjoint */
    double *forward, *central;             /* [rungs][directions]: by differences */
    double best_error;                     /* the smallest central error */
} Ladder;

/* Checks gradient[count], with shape[drop][nodes] for the shape control, or if `gradient` is NULL
 * computes both first. Returns STATUS_CHECK_FAILED, with the ladder filled, when no central difference
 * agrees to the tolerance. The ladder needs releasing in any case. */
Status check_gradient(Design *design, const CheckOptions *options, const double *gradient,
                      const double *shape, Ladder *ladder);
void ladder_release(Ladder *ladder);

#endif
