/* The limited-memory BFGS model of the cost, and its minimum within bounds. */
#ifndef OPTIMIZE_LBFGS_H
#define OPTIMIZE_LBFGS_H

#include <stddef.h>

/* Changes s in the controls and y in the gradient, oldest first, each with s.y > 0. */
typedef struct {
    size_t count, size;
    const double *s, *y; /* [count][size] */
} Pairs;

/* step[size] minimises gradient.step + step.B.step / 2 between lower <= 0 and upper >= 0, which may be
 * infinite. B is the BFGS update, by count >= 1 pairs, of the identity times y.y / s.y of the newest. */
void lbfgs_step(const Pairs *pairs, const double *gradient, const double *lower, const double *upper,
                double *step);

#endif
