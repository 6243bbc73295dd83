/* Compares the adjoint gradient with finite differences over a ladder of steps. */
#ifndef OPTIMIZE_CHECK_H
#define OPTIMIZE_CHECK_H

#include "optimize/design.h"

/* Errors are relative, in the 2-norm over the directions, each of which counts by its scale. An order
 * compares a step with the one before, and is 0 on the first. A step at which a run breaks down is left out,
 * with a warning. */
typedef struct {
    size_t step_count, directions;
    double *step;                          /* [step_count] */
    double *forward_error, *central_error; /* [step_count] */
    double *forward_order, *central_order; /* [step_count] */
    double *scale;                         /* [directions] */
    double *adjoint;                       /* [directions]: the derivatives by the adjoint */
    double *forward, *central;             /* [step_count][directions]: by differences */
    double best_error;                     /* the smallest central error */
} Ladder;

/* Sets the cost, and gradient[count] unless that is NULL. With a gradient, a static problem also sets
 * shape_gradient[drop][nodes] unless that is NULL. */
typedef Status Evaluator(const Design *design, double *cost, double *gradient, double *shape_gradient);

/* Checks gradient[count], with shape_gradient[drop][nodes] for the shape control, or if `gradient` is NULL
 * computes both first. Returns STATUS_CHECK_FAILED, with the ladder filled, when no central difference
 * agrees to the tolerance, or the cost does not depend on the controls. The ladder needs releasing in any
 * case. */
Status check_gradient(Design *design, Evaluator *evaluate, const CheckOptions *options,
                      const double *gradient, const double *shape_gradient, Ladder *ladder);
void ladder_release(Ladder *ladder);

#endif
