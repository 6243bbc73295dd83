/* The vector loop of layer/polar.h. */
#ifndef LAYER_POLAR_RINGS_H
#define LAYER_POLAR_RINGS_H

#include "layer/kernel.h"
#include "layer/polar_target.h"
#include "layer/resample.h"

typedef struct {
    size_t count;
    double *cosine, *sine; /* [count], of the angle from the pole */
    double *weight;        /* [count], of each point */
    const Waves *waves;
} PolarRings;

/* result[3] = the weighted sum of the kernel over the rings, for the packed fields of layer/resample.h. */
typedef void PolarSum(Kernel kernel, const Wall *wall, const Recurrence *recurrence, const double *packed,
                      const PolarRings *rings, const PolarTarget *target, double *result);
ISA_DECLARE(PolarSum, polar_sum);

#endif
