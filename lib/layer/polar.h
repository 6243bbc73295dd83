/* Layer potentials at points on or very near a surface. The harmonics are rotated so that the nearest
 * point becomes the pole, and summed on rings that crowd towards it. */
#ifndef LAYER_POLAR_H
#define LAYER_POLAR_H

#include "layer/kernel.h"
#include "layer/resample.h"
#include "surface/nearest.h"

typedef struct PolarRule PolarRule;

/* The sphere must outlive the rule. */
PolarRule *polar_create(const Sphere *sphere, double tolerance);
void polar_destroy(PolarRule *rule);

/* Adds the integral of the kernel over the surface to result[component * targets->stride + target], for
 * density[component][modes], the harmonics of q J. feet[target] come from surface_nearest. A target within
 * rounding error of the surface gets the limit from outside of the value or the pressure. With `single` it
 * uses that precision for the targets that are not too near. Runs on the calling thread. */
void polar_add(const PolarRule *rule, Kernel kernel, bool single, const Surface *surface,
               const double *density, const Points *targets, const Foot *feet, double *result);

/* What Loops.polar sums over for one target. */
struct PolarRings {
    size_t count;
    double *cosine, *sine; /* [count], of the angle from the pole */
    double *weight;        /* [count], of each point */
    const Waves *waves;
    const Recurrence *recurrence;
    const double *packed;     /* as in layer/resample.h, with the target at the origin */
    double normal[3], height; /* of the target */
};

#endif
