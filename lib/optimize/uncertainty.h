/*
 * How well a least-squares fit determines its controls, to first order in the noise. With the Jacobian A of
 * the misfits and their variances S, the covariance is (A'A)^-1 A'SA (A'A)^-1. Each group of misfits has one
 * variance, which is estimated from them.
 */
#ifndef OPTIMIZE_UNCERTAINTY_H
#define OPTIMIZE_UNCERTAINTY_H

#include <stddef.h>

typedef struct {
    size_t count, controls, groups; /* more misfits than controls */
    const double *misfit;           /* [count] */
    const size_t *group;            /* [count] */
    const double *jacobian;         /* [controls][count] */
} LeastSquares;

typedef struct {
    double standard_error;
    double shift;     /* to the least of the squared misfits, with the other controls held */
    double effect;    /* the root mean square of its row of the Jacobian */
    double inflation; /* of its variance by the other controls: 1 / (1 - R^2), where R is its correlation with
                         them */
    size_t likest;    /* the other control whose row is most like its own */
} Uncertainty;

/* Sets each[controls]. All is finite: a control that is not determined at all gets a huge error, and one
 * whose row is zero leaves the others as they would be without it. */
void uncertainty_find(const LeastSquares *fit, Uncertainty *each);

#endif
