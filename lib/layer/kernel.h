/* The Stokes kernels between points. With r = x - y from a source y of strength f to a target x:
 *
 *     velocity   -(f/r + r (r.f)/r^3) / 8 pi              3 components
 *     traction   (3/4 pi) r (r.f)(r.n(x)) / r^5           3 components
 *     pressure   -(r.f) / (4 pi r^3)                      1 component
 */
#ifndef LAYER_KERNEL_H
#define LAYER_KERNEL_H

#include <math.h>
#include <stddef.h>

#include "base/isa.h"

typedef enum { KERNEL_VELOCITY, KERNEL_TRACTION, KERNEL_PRESSURE } Kernel;

static inline size_t kernel_components(Kernel kernel) {
    return kernel == KERNEL_PRESSURE ? 1 : 3;
}

/* The constant in front of the kernel. */
static inline double kernel_constant(Kernel kernel) {
    return (kernel == KERNEL_VELOCITY ? -0.125 : kernel == KERNEL_TRACTION ? 0.75 : -0.25) / M_PI;
}

/* Points that each carry a vector: the strength of a source, or the normal of a target, which only
 * the traction kernel reads. Component k of point i is at [k * stride + i]. */
typedef struct {
    size_t count, stride;
    const double *position, *vector;
} Points;

/* Adds `factor` times the sum over all sources to result[component * targets->stride + target].
 * Distances in the denominators are raised to at least `core` > 0, so that a pair which an accurate
 * rule later replaces stays small enough to be subtracted again. Runs on the calling thread. */
typedef void PairSum(Kernel kernel, const Points *sources, const Points *targets, double core, double factor,
                     double *result);
ISA_DECLARE(PairSum, pair_sum);

#endif
