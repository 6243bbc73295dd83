/* The adjoint flow at one instant, which static and unsteady problems share. It has no far field, and the
 * jump
 *
 *     -(X* + the running cost's derivative by u.n) n - G grad G*.
 *
 * A change dl in the true jump changes the cost by minus the integral of u*.dl dS, and by the reciprocal
 * theorem a far field v changes it by minus that of q*.v dS. Unlike the form with the stress of v, that needs
 * no pressure and loses no digits at large viscosity ratios. */
#ifndef MODEL_ADJOINT_FLOW_H
#define MODEL_ADJOINT_FLOW_H

#include "model/drop_adjoint.h"

/* The forward flow on the model, which must be set. Only this rank's drops are read. */
typedef struct {
    double time;
    const double *velocity;       /* [drop][3][nodes] */
    const double *velocity_modes; /* [drop][3][modes] */
    const double *inner; /* [drop][3][nodes]: f-, or unless the problem needs that, its tangential part */
} BaseFlow;

/* Leaves u* and q* in the model, and adds to the sources of this rank's adjoints[drop]. It sets
 * sensitivity[problem_channels], the drops' share of the cost's derivatives per unit time. */
Status adjoint_flow_solve(Model *model, const BaseFlow *base, const DropAdjoint *adjoints,
                          double *sensitivity);

/* Adds to by_parameter[parameter_count] the derivatives by where this drop starts, which are minus the force
 * of the adjoint's jump[3][nodes] at that time. */
void adjoint_flow_add_by_center(const Model *model, size_t drop, const double *jump, double *by_parameter);

#endif
