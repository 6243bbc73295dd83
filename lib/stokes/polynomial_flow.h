/* A Stokes flow whose velocity is a polynomial, which is checked, and given its pressure, exactly. */
#ifndef STOKES_POLYNOMIAL_FLOW_H
#define STOKES_POLYNOMIAL_FLOW_H

#include "base/status.h"
#include "stokes/polynomial.h"

typedef struct {
    Polynomial velocity[3];
    Polynomial gradient[3][3]; /* [i][j] = d velocity[i] / d x[j] */
    Polynomial pressure;       /* zero at the origin */
} PolynomialFlow;

/* Derives the gradient and the pressure from the velocity. Fails, with the divergence or curl that is left
 * over, when the velocity is not a Stokes flow. */
Status polynomial_flow_complete(PolynomialFlow *flow);
void polynomial_flow_release(PolynomialFlow *flow);

#endif
