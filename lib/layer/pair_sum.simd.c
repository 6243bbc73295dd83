#include "layer/kernel_vector.h"

/* Lanes hold targets, so each target's sum runs in source order whatever the vector width. */
SIMD_INLINE void sum_block(Kernel kernel, size_t vectors, const Points *sources, const Points *targets,
                           size_t first, double core, double factor, double *result) {
    enum { MOST = 2 };
    Vec x[MOST][3], normal[MOST][3] = {0}, sum[MOST][3] = {0};
    UNROLL for (size_t v = 0; v < vectors; v++) {
        const size_t start = first + v * LANES, left = targets->count - start;
        UNROLL for (size_t k = 0; k < 3; k++) {
            x[v][k] = vec_load_some(targets->position + k * targets->stride + start, left);
            if (kernel == KERNEL_TRACTION)
                normal[v][k] = vec_load_some(targets->vector + k * targets->stride + start, left);
        }
    }
    const Vec least = vec_splat(core * core);
    const double *y = sources->position, *f = sources->vector;
    const size_t stride = sources->stride;
    for (size_t j = 0; j < sources->count; j++) {
        const Vec strength[3] = {vec_splat(f[j]), vec_splat(f[stride + j]), vec_splat(f[2 * stride + j])};
        UNROLL for (size_t v = 0; v < vectors; v++) {
            const Vec r[3] = {x[v][0] - y[j], x[v][1] - y[stride + j], x[v][2] - y[2 * stride + j]};
            const Vec inverse = vec_rsqrt(vec_max(least, vec_dot(r, r)));
            kernel_accumulate(kernel, r, inverse, strength, normal[v], vec_splat(1), sum[v]);
        }
    }
    UNROLL for (size_t v = 0; v < vectors; v++) {
        const size_t start = first + v * LANES;
        UNROLL for (size_t k = 0; k < kernel_components(kernel); k++) {
            vec_add_some(result + k * targets->stride + start, factor * kernel_constant(kernel) * sum[v][k],
                         targets->count - start);
        }
    }
}

SIMD_INLINE void sum_all(Kernel kernel, const Points *sources, const Points *targets, double core,
                         double factor, double *result) {
    size_t first = 0;
    if (VECTOR_REGISTERS >= 32)
        for (; first + LANES < targets->count; first += 2 * LANES)
            sum_block(kernel, 2, sources, targets, first, core, factor, result);
    for (; first < targets->count; first += LANES)
        sum_block(kernel, 1, sources, targets, first, core, factor, result);
}

void SIMD_NAME(pair_sum)(Kernel kernel, const Points *sources, const Points *targets, double core,
                         double factor, double *result) {
    FOR_KERNEL(kernel, sum_all, sources, targets, core, factor, result);
}
