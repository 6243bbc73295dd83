/* Anderson's acceleration of an iteration for F(x) = 0: J. ACM 12, 547 (1965). The secants between the
 * iterates explain a part of each residual, so an approximate inverse is needed only for the rest. */
#ifndef STEPPER_ANDERSON_H
#define STEPPER_ANDERSON_H

#include <stddef.h>

enum { MOST_SECANTS = 24 };

typedef struct {
    size_t size, count;
    const double *weights;
    double *last_x, *last_residual;
    /* The changes of x, and those of the weighted residual, which are orthonormal. */
    double *steps[MOST_SECANTS], *changes[MOST_SECANTS];
} Anderson;

/* It borrows weights[size], in which the residuals are fitted. */
Anderson anderson_create(size_t size, const double *weights);
void anderson_release(const Anderson *anderson);

/* Takes residual[size] = F(x), and leaves in it what the secants do not explain. Sets step[size] to the
 * change of x that would have caused the rest. */
void anderson_mix(Anderson *anderson, const double *x, double *residual, double *step);

#endif
