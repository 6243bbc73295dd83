/* The adjoint flow at one instant, which static and unsteady problems share. It has no far field, and the
 * jump
 * -(X* + the running cost's derivative by u.n) n - G grad G*. */
#ifndef MODEL_ADJOINT_FLOW_H
#define MODEL_ADJOINT_FLOW_H

#include "model/model.h"

/* The forward flow on the model, which must be set. */
typedef struct {
    double time;
    const double *velocity;       /* [drop][3][nodes] */
    const double *velocity_modes; /* [drop][3][modes] */
    const double *inner; /* [drop][3][nodes]: f-, or unless the problem needs that, its tangential part */
} BaseFlow;

/* The adjoint state at the nodes. Each is NULL where it is zero. */
typedef struct {
    const double *position; /* [drop][nodes]: X* */
    const double *gradient; /* [drop][3][nodes], of G* */
} AdjointState;

typedef struct {
    double *source;      /* [drop][nodes]: -X*', following the fluid */
    double *reaction;    /* [drop][nodes]: -G*', likewise. NULL to hold the concentration fixed, as a static
                            problem does */
    double *sensitivity; /* [problem_channels]: the drops' share of the cost's derivatives, per unit time */
} AdjointRates;

/* Leaves u* and q* in the model, and sets the rates. share/doc/adjoint.md has their formulas. */
Status adjoint_flow_solve(Model *model, const BaseFlow *base, const AdjointState *state,
                          const AdjointRates *rates);

#endif
