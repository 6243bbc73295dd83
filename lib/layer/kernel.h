/* The Stokes kernels between points. With r = x - y from a source y of strength f to a target x:
 *
 *     velocity   -(f/r + r (r.f)/r^3) / 8 pi              3 components
 *     traction   (3/4 pi) r (r.f)(r.n(x)) / r^5           3 components
 *     pressure   -(r.f) / (4 pi r^3)                      1 component
 *
 * A no-slip wall adds to each the flow of the source's image (Blake, Proc. Camb. Phil. Soc. 70, 303 (1971)).
 * The "image kernel" is the mirror image of that flow: it is singular at the source itself, and is wanted at
 * the mirror images of the targets, so every rule for a surface serves for it too. With e the wall's normal,
 * and h and z the heights of y and x above the wall, it is minus the free flow, plus that of the harmonic
 * function phi = 2 (f.e/r - h (r.f)/r^3) in the form of Gimbutas, Greengard and Veerapaneni, J. Fluid Mech.
 * 776, R1 (2015):
 *
 *     velocity   -(phi e - z grad phi) / 8 pi             pressure   e.grad phi / 4 pi
 */
#ifndef LAYER_KERNEL_H
#define LAYER_KERNEL_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/isa.h"
#include "surface/wall.h"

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
 * rule later replaces stays small enough to be subtracted again. With a wall, which may be NULL, the kernel
 * is its image kernel. Runs on the calling thread. */
typedef void PairSum(Kernel kernel, const Wall *wall, const Points *sources, const Points *targets,
                     double core, double factor, double *result);
ISA_DECLARE(PairSum, pair_sum);
ISA_DECLARE(PairSum, pair_sum_single);

static inline PairSum *pair_sum_in(bool single) {
    return single ? ISA_CHOOSE(pair_sum_single) : ISA_CHOOSE(pair_sum);
}

#endif
