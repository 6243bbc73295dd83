/* Loops.polar. */
#ifndef LAYER_LOOPS_POLAR_H
#define LAYER_LOOPS_POLAR_H

#include <stdlib.h>

#include "base/memory.h"
#include "layer/loops/formula.h"
#include "layer/loops/resample.h"
#include "layer/polar.h"

SIMD_INLINE void add_polar_samples(LayerQuantity quantity, const Samples *samples, const PolarRings *rings,
                                   Vec weight, Vec total[COMPONENTS]) {
    Vec normal[3], sum[COMPONENTS] = {0};
    UNROLL for (size_t k = 0; k < 3; k++) normal[k] = vec_splat((Real)rings->normal[k]);
    for (size_t i = 0; i < samples->count; i++) {
        Vec r[3];
        UNROLL for (size_t k = 0; k < 3; k++) r[k] = -samples->fields[i][k];
        const Vec inverse = vec_rsqrt(vec_dot(r, r));
        accumulate(quantity,
                   (Pair){r, samples->fields[i] + 3, normal, inverse, vec_splat((Real)rings->height), weight},
                   sum);
    }
    UNROLL for (size_t k = 0; k < COMPONENTS; k++) total[k] += sum[k];
}

static void sum_polar(LayerQuantity quantity, const PolarRings *rings, double *sums) {
    const Waves *waves = rings->waves;
    SCOPED Vec *series = SCRATCH(Vec, (size_t)(waves->degree + 1) * TERMS);
    Vec total[COMPONENTS] = {0};
    Samples samples;
    const size_t terms = TERMS * legendre_count(waves->degree);
    SCOPED Real *packed = SCRATCH(Real, terms);
    for (size_t i = 0; i < terms; i++) packed[i] = (Real)rings->packed[i];
    const unsigned underflow = underflow_to_zero();
    for (size_t first = 0; first < rings->count; first += LANES) {
        const size_t left = rings->count - first;
        const Vec z = vec_load_scaled(rings->cosine + first, left, 0, 1);
        const Vec sine = vec_load_scaled(rings->sine + first, left, 0, 1);
        Vec weight = vec_load_scaled(rings->weight + first, left, 0, 1), power = vec_splat(1);
        for (size_t lane = left; lane < LANES; lane++) weight[lane] = 0;
        for (int m = 0; m <= waves->degree; m++) {
            Vec parity[2][TERMS];
            sum_degrees(waves->degree, m, rings->recurrence, packed, z, parity);
            UNROLL for (size_t t = 0; t < TERMS; t++) {
                series[(size_t)m * TERMS + t] = (parity[0][t] + parity[1][t]) * power;
            }
            /* The floor keeps denormal numbers, which are slow, out of the innermost rings. */
            power = vec_max(power * sine, vec_splat((Real)1e-150));
        }
        for (size_t k = 0; k < waves->quadrant; k += SWEEP) {
            sample_longitudes(waves, series, k, &samples);
            FOR_QUANTITY(quantity, add_polar_samples, &samples, rings, weight, total);
        }
    }
    underflow_restore(underflow);
    for (size_t k = 0; k < COMPONENTS; k++) sums[k] = vec_total(total[k]);
}

#endif
