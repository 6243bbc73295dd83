/* The adjoint flow at one instant, which static and unsteady problems share. It has no far field, and the
 * load -(X* + normal_velocity j). */
#ifndef EVOLVE_ADJOINT_FLOW_H
#define EVOLVE_ADJOINT_FLOW_H

#include "evolve/instant.h"
#include "stokes/solver.h"

/* The forward flow on the solver's surfaces. */
typedef struct {
    double time;
    const double *velocity;       /* [drop][3][nodes] */
    const double *velocity_modes; /* [drop][3][modes] */
    const double *density;        /* [drop][3][nodes]; unread on drops of viscosity ratio 1 */
} BaseFlow;

/* Takes X* in result->shape and a guess in result->density, and leaves in `shape` the source
 * j_surface + S* + C* / Ca + gravity . u*.
 *
 * By the reciprocal theorem the sensitivity to a far field v is minus the integral of q*.v dS. Unlike the
 * form with the stress of v, this needs no pressure and loses no digits at large viscosity ratios. */
Status adjoint_flow_solve(const Problem *problem, const Solver *solver, const BaseFlow *base,
                          InstantAdjoint *result);

#endif
