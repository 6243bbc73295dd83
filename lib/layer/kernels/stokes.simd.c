#include "layer/kernels/stokes.h"

enum { COMPONENTS = 3 };
#include "layer/loops/pairs.h"
#include "layer/loops/polar.h"
#include "layer/loops/spectral.h"

SIMD_INLINE void accumulate(LayerQuantity quantity, Pair pair, Vec *sum) {
    const Vec *r = pair.r, inverse2 = pair.inverse * pair.inverse, weighted = pair.weight * pair.inverse;
    const Vec along = vec_dot(r, pair.strength) * inverse2;
    if (quantity == LAYER_VALUE) {
        UNROLL for (size_t k = 0; k < 3; k++) sum[k] += weighted * (pair.strength[k] + along * r[k]);
    } else if (quantity == LAYER_FLUX) {
        const Vec size = (along * weighted) * (vec_dot(r, pair.normal) * inverse2);
        UNROLL for (size_t k = 0; k < 3; k++) sum[k] += size * r[k];
    } else {
        sum[0] += along * weighted;
    }
}

#ifdef SIMD_SINGLE
const Loops SIMD_NAME(stokes_loops) = {.pairs = sum_pairs, .spectral = sum_spectral, .polar = sum_polar};
#else
#include "layer/loops/expansion.h"

SIMD_INLINE void expand(LayerQuantity quantity, const Frame *frame, const Sources *sources, Vec *sums) {
    const Vec along = vec_dot(sources->r, sources->strength),
              slope = frame->offset * vec_dot(frame->normal, sources->strength);
    Truncated g = inverse_power(quantity == LAYER_VALUE ? 3 : 5, frame, sources);
    if (quantity == LAYER_VALUE) {
        const Vec inverse = times_square(g, frame, sources);
        UNROLL for (size_t k = 0; k < 3; k++) sums[k] += inverse * sources->strength[k];
    }
    g = times(g, along, slope);
    if (quantity == LAYER_FLUX) g = times(g, sources->normal_part, frame->offset);
    UNROLL for (size_t k = 0; k < 3; k++) sums[k] += g.shifted[0] * sources->r[k];
    sums[ALONG_OFFSET] += g.shifted[1];
}

const Loops SIMD_NAME(stokes_loops) = {sum_pairs, sum_spectral, sum_polar, sum_expansion};
#endif
