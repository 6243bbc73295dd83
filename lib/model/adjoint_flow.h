/* The adjoint flow at one instant, which static and unsteady problems share. It has no far field, and the
 * jump -(X* + the running cost's derivative by u.n) n. */
#ifndef MODEL_ADJOINT_FLOW_H
#define MODEL_ADJOINT_FLOW_H

#include "model/model.h"

/* The forward flow on the placed surfaces. */
typedef struct {
    double time;
    const double *velocity;       /* [drop][3][nodes] */
    const double *velocity_modes; /* [drop][3][modes] */
    const double *density;        /* [drop][3][nodes]; unread on drops of viscosity ratio 1 */
} BaseFlow;

/* Leaves u* and q* in the model, given X* as adjoint[drop][nodes], or NULL for zero. Sets
 * source[drop][nodes] = j_surface + S* + C* / Ca + gravity . u*, and sensitivity[flow].
 *
 * By the reciprocal theorem the sensitivity to a far field v is minus the integral of q*.v dS. Unlike the
 * form with the stress of v, this needs no pressure and loses no digits at large viscosity ratios. */
Status adjoint_flow_solve(Model *model, const BaseFlow *base, const double *adjoint, double *source,
                          double *sensitivity);

#endif
