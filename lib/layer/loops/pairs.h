/* Loops.pairs. */
#ifndef LAYER_LOOPS_PAIRS_H
#define LAYER_LOOPS_PAIRS_H

#include <float.h>

#include "layer/loops/formula.h"

/* Sources come in chunks, moved to the first of them all and scaled to about 1, as single precision needs. */
enum { CHUNK = 512, MOST_VECTORS = 2 };

typedef struct {
    Kernel kernel;
    double origin[3], per_length; /* in the kernel's frame */
    double factor;                /* of the sums, with the units */
    Real least;                   /* the square of the core */
    size_t count;
    Real position[3][CHUNK], strength[COMPONENTS][CHUNK];
} Chunk;

/* Lanes hold targets, so each target's sum runs in source order whatever the vector width. */
SIMD_INLINE void sum_block(LayerQuantity quantity, size_t vectors, const Chunk *chunk, const Points *targets,
                           size_t first, double *result) {
    Vec x[MOST_VECTORS][3], normal[MOST_VECTORS][3] = {0}, sum[MOST_VECTORS][COMPONENTS] = {0};
    UNROLL for (size_t k = 0; k < 3; k++) {
        UNROLL for (size_t v = 0; v < vectors; v++) {
            const size_t start = kernel_place(chunk->kernel, 3, k) * targets->stride + first + v * LANES,
                         left = targets->count - first - v * LANES;
            x[v][k] = vec_load_scaled(targets->position + start, left, chunk->origin[k], chunk->per_length);
            if (quantity == LAYER_FLUX) normal[v][k] = vec_load_scaled(targets->vector + start, left, 0, 1);
        }
    }
    const Vec least = vec_splat(chunk->least), one = vec_splat(1);
    const Real origin = (Real)((chunk->kernel.green->origin - chunk->origin[2]) * chunk->per_length);
    for (size_t j = 0; j < chunk->count; j++) {
        Vec strength[COMPONENTS];
        UNROLL for (size_t k = 0; k < COMPONENTS; k++) strength[k] = vec_splat(chunk->strength[k][j]);
        UNROLL for (size_t v = 0; v < vectors; v++) {
            const Vec r[3] = {x[v][0] - chunk->position[0][j], x[v][1] - chunk->position[1][j],
                              x[v][2] - chunk->position[2][j]};
            const Vec inverse = vec_rsqrt(vec_max(least, vec_dot(r, r)));
            accumulate(quantity, (Pair){r, strength, normal[v], inverse, x[v][2] - origin, one}, sum[v]);
        }
    }
    const size_t components = quantity == LAYER_PRESSURE ? 1 : COMPONENTS;
    UNROLL for (size_t v = 0; v < vectors; v++) {
        const size_t start = first + v * LANES;
        UNROLL for (size_t k = 0; k < components; k++) {
            const size_t place = kernel_place(chunk->kernel, components, k);
            vec_add_scaled(result + place * targets->stride + start, targets->count - start, chunk->factor,
                           sum[v][k]);
        }
    }
}

SIMD_INLINE void sum_all(LayerQuantity quantity, const Chunk *chunk, const Points *targets, double *result) {
    size_t first = 0;
    if (VECTOR_REGISTERS >= 32)
        for (; first + LANES < targets->count; first += 2 * LANES)
            sum_block(quantity, 2, chunk, targets, first, result);
    for (; first < targets->count; first += LANES) sum_block(quantity, 1, chunk, targets, first, result);
}

/* Returns the unit of the strengths. */
static double fill_chunk(const Points *sources, size_t first, Chunk *chunk) {
    const size_t count = chunk->count = sources->count - first < CHUNK ? sources->count - first : CHUNK;
    double unit = DBL_MIN;
    for (size_t k = 0; sizeof(Real) < sizeof(double) && k < COMPONENTS; k++) {
#pragma omp simd reduction(+ : unit)
        for (size_t j = 0; j < count; j++) unit += fabs(sources->vector[k * sources->stride + first + j]);
    }
    if (sizeof(Real) == sizeof(double)) unit = 1;
    for (size_t k = 0; k < 3; k++) {
        const size_t start = kernel_place(chunk->kernel, 3, k) * sources->stride + first;
        const double origin = chunk->origin[k], per_length = chunk->per_length, per_strength = 1 / unit;
        for (size_t j = 0; j < count; j++) {
            chunk->position[k][j] = (Real)((sources->position[start + j] - origin) * per_length);
            if (k < COMPONENTS) chunk->strength[k][j] = (Real)(sources->vector[start + j] * per_strength);
        }
    }
    return unit;
}

static void sum_pairs(Kernel kernel, const Points *sources, const Points *targets, double core, double factor,
                      double *result) {
    if (sources->count == 0) return;
    const bool single = sizeof(Real) < sizeof(double);
    Chunk chunk;
    chunk.kernel = kernel;
    chunk.per_length = single ? 1 / core : 1;
    chunk.least = (Real)pow(core * chunk.per_length, 2);
    for (size_t k = 0; k < 3; k++)
        chunk.origin[k] = single ? sources->position[kernel_place(kernel, 3, k) * sources->stride] : 0;
    factor *=
        kernel_constant(kernel) * chunk.per_length * (kernel.quantity == LAYER_VALUE ? 1 : chunk.per_length);
    const unsigned underflow = underflow_to_zero();
    for (size_t first = 0; first < sources->count; first += CHUNK) {
        chunk.factor = factor * fill_chunk(sources, first, &chunk);
        FOR_QUANTITY(kernel.quantity, sum_all, &chunk, targets, result);
    }
    underflow_restore(underflow);
}

#endif
