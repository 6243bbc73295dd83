#include "layer/polar_rings.h"

#include <stdlib.h>

#include "base/memory.h"
#include "layer/kernel_vector.h"
#include "layer/resample_vector.h"

SIMD_INLINE void add_samples(Kernel kernel, const Wall *wall, const Samples *samples,
                             const PolarTarget *target, Vec weight, Vec total[3]) {
    size_t place[3];
    Vec normal[3], sum[3] = {0};
    UNROLL for (size_t k = 0; k < 3; k++) {
        place[k] = kernel_place(wall, k);
        normal[k] = vec_splat(target->normal[place[k]]);
    }
    for (size_t i = 0; i < samples->count; i++) {
        Vec r[3], strength[3];
        UNROLL for (size_t k = 0; k < 3; k++) {
            r[k] = target->point[place[k]] - samples->fields[i][place[k]];
            strength[k] = samples->fields[i][3 + place[k]];
        }
        const Vec inverse = vec_rsqrt(vec_dot(r, r));
        if (wall)
            image_accumulate(kernel, r, inverse, strength, normal,
                             vec_splat(target->point[wall->axis] - wall->position), weight, sum);
        else
            kernel_accumulate(kernel, r, inverse, strength, normal, weight, sum);
    }
    UNROLL for (size_t k = 0; k < kernel_components(kernel); k++)
        total[kernel == KERNEL_PRESSURE ? 0 : place[k]] += sum[k];
}

void SIMD_NAME(polar_sum)(Kernel kernel, const Wall *wall, const Recurrence *recurrence, const double *packed,
                          const PolarRings *rings, const PolarTarget *target, double *result) {
    const Waves *waves = rings->waves;
    Vec *series = SCRATCH(Vec, (size_t)(waves->degree + 1) * TERMS);
    Vec total[3] = {0};
    Samples samples;
    for (size_t first = 0; first < rings->count; first += LANES) {
        const size_t left = rings->count - first;
        const Vec z = vec_load_some(rings->cosine + first, left);
        const Vec sine = vec_load_some(rings->sine + first, left);
        Vec weight = vec_load_some(rings->weight + first, left), power = vec_splat(1);
        for (size_t lane = left; lane < LANES; lane++) weight[lane] = 0;
        for (int m = 0; m <= waves->degree; m++) {
            Vec parity[2][TERMS];
            sum_degrees(waves->degree, m, recurrence, packed, z, parity);
            UNROLL for (size_t t = 0; t < TERMS; t++) {
                series[(size_t)m * TERMS + t] = (parity[0][t] + parity[1][t]) * power;
            }
            /* The floor keeps denormal numbers, which are slow, out of the innermost rings. */
            power = vec_max(power * sine, vec_splat(1e-150));
        }
        for (size_t k = 0; k < waves->quadrant; k += SWEEP) {
            sample_longitudes(waves, series, k, &samples);
            if (wall)
                FOR_KERNEL(kernel, add_samples, wall, &samples, target, weight, total);
            else
                FOR_KERNEL(kernel, add_samples, NULL, &samples, target, weight, total);
        }
    }
    for (size_t k = 0; k < 3; k++) result[k] = kernel_constant(kernel) * vec_total(total[k]);
    free(series);
}
