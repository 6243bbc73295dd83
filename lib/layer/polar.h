/* Layer potentials at points on or very near a surface. The harmonics are rotated so that the nearest
 * point becomes the pole, and summed on rings that crowd towards it. */
#ifndef LAYER_POLAR_H
#define LAYER_POLAR_H

#include "layer/kernel.h"
#include "layer/polar_target.h"

typedef struct PolarRule PolarRule;

/* The sphere must outlive the rule. */
PolarRule *polar_create(const Sphere *sphere, double tolerance);
void polar_destroy(PolarRule *rule);

/* result[count][3] = the integral of the kernel over the surface, for density[3][modes], the harmonics of
 * q J. A target within rounding error of the surface gets the limit from outside of the velocity or the
 * pressure. The wall is as in pair_sum. Runs on the calling thread. */
void polar_evaluate(const PolarRule *rule, Kernel kernel, const Wall *wall, const Surface *surface,
                    const double *density, size_t count, const PolarTarget *targets, double *result);

#endif
