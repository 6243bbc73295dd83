#include "layer/kernel.h"
#include "layer/kernel_vector.h"

/* Lanes hold targets, so each target's sum runs in source order whatever the vector width. */
SIMD_INLINE void sum_block(Kernel kernel, const Wall *wall, size_t vectors, const Points *sources,
                           const Points *targets, size_t first, double core, double factor, double *result) {
    enum { MOST = 2 };
    Vec x[MOST][3], normal[MOST][3] = {0}, sum[MOST][3] = {0};
    const double *y[3], *f[3];
    UNROLL for (size_t k = 0; k < 3; k++) {
        const size_t place = kernel_place(wall, k);
        y[k] = sources->position + place * sources->stride;
        f[k] = sources->vector + place * sources->stride;
        UNROLL for (size_t v = 0; v < vectors; v++) {
            const size_t start = first + v * LANES, left = targets->count - start;
            x[v][k] = vec_load_some(targets->position + place * targets->stride + start, left);
            if (kernel == KERNEL_TRACTION)
                normal[v][k] = vec_load_some(targets->vector + place * targets->stride + start, left);
        }
    }
    const Vec least = vec_splat(core * core), one = vec_splat(1);
    for (size_t j = 0; j < sources->count; j++) {
        const Vec strength[3] = {vec_splat(f[0][j]), vec_splat(f[1][j]), vec_splat(f[2][j])};
        UNROLL for (size_t v = 0; v < vectors; v++) {
            const Vec r[3] = {x[v][0] - y[0][j], x[v][1] - y[1][j], x[v][2] - y[2][j]};
            const Vec inverse = vec_rsqrt(vec_max(least, vec_dot(r, r)));
            if (wall)
                image_accumulate(kernel, r, inverse, strength, normal[v], x[v][2] - wall->position, one,
                                 sum[v]);
            else
                kernel_accumulate(kernel, r, inverse, strength, normal[v], one, sum[v]);
        }
    }
    UNROLL for (size_t v = 0; v < vectors; v++) {
        const size_t start = first + v * LANES;
        UNROLL for (size_t k = 0; k < kernel_components(kernel); k++) {
            const size_t place = kernel == KERNEL_PRESSURE ? 0 : kernel_place(wall, k);
            vec_add_some(result + place * targets->stride + start,
                         factor * kernel_constant(kernel) * sum[v][k], targets->count - start);
        }
    }
}

SIMD_INLINE void sum_all(Kernel kernel, const Wall *wall, const Points *sources, const Points *targets,
                         double core, double factor, double *result) {
    size_t first = 0;
    if (VECTOR_REGISTERS >= 32)
        for (; first + LANES < targets->count; first += 2 * LANES)
            sum_block(kernel, wall, 2, sources, targets, first, core, factor, result);
    for (; first < targets->count; first += LANES)
        sum_block(kernel, wall, 1, sources, targets, first, core, factor, result);
}

void SIMD_NAME(pair_sum)(Kernel kernel, const Wall *wall, const Points *sources, const Points *targets,
                         double core, double factor, double *result) {
    if (wall)
        FOR_KERNEL(kernel, sum_all, wall, sources, targets, core, factor, result);
    else
        FOR_KERNEL(kernel, sum_all, NULL, sources, targets, core, factor, result);
}
