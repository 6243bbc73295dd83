#include "layer/kernels/laplace.h"

enum { COMPONENTS = 1 };
#include "layer/loops/pairs.h"
#include "layer/loops/polar.h"
#include "layer/loops/spectral.h"

SIMD_INLINE void accumulate(LayerQuantity quantity, Pair pair, Vec *sum) {
    const Vec potential = pair.weight * pair.inverse * pair.strength[0];
    if (quantity == LAYER_VALUE) sum[0] += potential;
    if (quantity == LAYER_FLUX)
        sum[0] += potential * (pair.inverse * pair.inverse) * vec_dot(pair.r, pair.normal);
}

#ifdef SIMD_SINGLE
const Loops SIMD_NAME(laplace_loops) = {.pairs = sum_pairs, .spectral = sum_spectral, .polar = sum_polar};
#else
#include "layer/loops/expansion.h"

SIMD_INLINE void expand(LayerQuantity quantity, const Frame *frame, const Sources *sources, Vec *sums) {
    const Truncated cube = inverse_power(3, frame, sources);
    sums[0] += sources->strength[0] * (quantity == LAYER_VALUE
                                           ? times_square(cube, frame, sources)
                                           : times(cube, sources->normal_part, frame->offset).shifted[0]);
}

const Loops SIMD_NAME(laplace_loops) = {sum_pairs, sum_spectral, sum_polar, sum_expansion};
#endif
