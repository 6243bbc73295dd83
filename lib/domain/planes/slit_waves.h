/* The remainder of domain/planes/slit.h as a Fourier integral along the walls. Each wave is reflected to and
 * fro in closed form, so the time goes with the sources plus the targets, and with the square of their span.
 */
#ifndef DOMAIN_PLANES_SLIT_WAVES_H
#define DOMAIN_PLANES_SLIT_WAVES_H

#include "layer/kernel.h"

typedef struct {
    double width;     /* the walls lie at 0 and here along the last axis */
    double span;      /* no source is further from a target, along the walls */
    double clearance; /* no image of the second order is nearer to a target, across them */
    double tolerance;
} WaveRange;

/* Adds this rank's share of the sum to result[component * targets->stride + target]. */
void slit_waves_add(Kernel kernel, const WaveRange *range, const Points *sources, const Points *targets,
                    double *result);

#endif
