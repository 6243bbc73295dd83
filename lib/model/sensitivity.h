/* The derivatives of the cost at one instant. A change dl in the jump changes it by minus the integral of
 * u*.dl dS, and by the reciprocal theorem a far field v changes it by minus that of q*.v dS. Unlike the form
 * with the stress of v, that needs no pressure and loses no digits at large viscosity ratios. */
#ifndef MODEL_SENSITIVITY_H
#define MODEL_SENSITIVITY_H

#include "model/problem.h"
#include "model/tension.h"

/* The flows on one drop. Vectors are [3][nodes]. */
typedef struct {
    const Surface *surface;
    const Tension *tension;                      /* or NULL */
    const double *inner;                         /* f- */
    const double *velocity, *density, *gradient; /* u*, q*, and [3][3][nodes] the gradient of u* */
    const double *surfactant_gradient;           /* of G*, or NULL */
} DropAdjoint;

/* Sets one drop's share of sensitivity[problem_channels]. */
void sensitivity_of_drop(const Problem *problem, size_t drop, const DropAdjoint *adjoint,
                         double *sensitivity);

/* Adds to by_parameter[parameter_count] the derivatives by where this drop starts: the integral there of
 * load[nodes] n + pull[3][nodes], which are X* and G grad G*. `pull` may be NULL. */
void sensitivity_of_center(const Problem *problem, size_t drop, const Surface *surface, const double *load,
                           const double *pull, double *by_parameter);

#endif
