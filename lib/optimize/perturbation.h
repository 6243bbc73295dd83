/* The directions along which a gradient is checked: changes of the controls, or for the shape control the
 * paper's Gaussian bumps, exp(-(r / width)^2 / 2) n / (sqrt(2 pi) width), cut to the surface's degree. */
#ifndef OPTIMIZE_PERTURBATION_H
#define OPTIMIZE_PERTURBATION_H

#include "optimize/design.h"

typedef struct {
    size_t count;
    double *origin;     /* [controls] */
    size_t size;        /* of a direction: the controls, then with bumps the surfaces' harmonics */
    double *directions; /* [count][size] */
    double *scale; /* [count]: the step along each that changes the controls by their scales, or the surface
                      by about its radius */
} Perturbations;

/* Whether the directions include bumps, so that the check needs the shape gradient. */
bool perturbations_have_bumps(const Design *design);

Perturbations perturbations_create(const Design *design, const CheckOptions *options);
void perturbations_release(Perturbations *set);

/* Moves the design to origin + step times a direction. A step of 0 puts it back. */
void perturbation_apply(const Perturbations *set, size_t direction, double step, Design *design);

/* derivative[count] along each direction, from gradient[controls] and, for bumps,
 * shape_gradient[drop][nodes]. */
void perturbations_differentiate(const Perturbations *set, const Design *design, const double *gradient,
                                 const double *shape_gradient, double *derivative);

#endif
