/* The directions along which a gradient is checked: changes of the controls, or for the shape control the
 * paper's Gaussian bumps, exp(-d^2 / 2 sigma^2) n / (sqrt(2 pi) sigma), projected to the surface's degree. */
#ifndef OPTIMIZE_PERTURBATION_H
#define OPTIMIZE_PERTURBATION_H

#include "optimize/check.h"

typedef struct {
    size_t count, size;
    double *origin;     /* [size]: the design's controls, or its surfaces' harmonics */
    double *directions; /* [count][size] */
} Perturbations;

Perturbations perturbations_create(const Design *design, const CheckOptions *options);
void perturbations_release(Perturbations *set);

/* Moves the design to origin + step times a direction. A step of 0 puts it back. */
void perturbation_apply(const Perturbations *set, size_t direction, double step, Design *design);

/* derivative[count] along each direction, from gradient[controls] or, for bumps, shape[drop][nodes]. */
void perturbations_differentiate(const Perturbations *set, const Design *design, const double *gradient,
                                 const double *shape, double *derivative);

#endif
