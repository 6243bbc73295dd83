/* Loops.expansion, and the arithmetic of series in which a Green's function writes `expand` for it. */
#ifndef LAYER_LOOPS_EXPANSION_H
#define LAYER_LOOPS_EXPANSION_H

#include "layer/loops/formula.h"
#include "layer/qbx/expansion.h"

/* The highest degree in t of a kernel's numerator. */
enum { DEPTH = 3 };

/* Stands for a function g(t): shifted[j] is the truncated series of t^j g(t), summed at t = 1. Each
 * product with a linear factor uses up the last entry; the compiler drops those that nobody reads. */
typedef struct {
    Vec shifted[DEPTH + 1];
} Truncated;

/* A vector of sources as the centre sees them. */
typedef struct {
    Vec r[3], strength[COMPONENTS];
    Vec square, normal_part; /* R.R and R.n */
    Vec inverse3, inverse2;
} Sources;

typedef struct {
    const Series *series;
    Vec center[3], normal[3], offset;
} Frame;

/* Adds the series of the kernel, without its constant, to sums[component]. A part along the offset d may wait
 * in sums[ALONG_OFFSET], as a factor of d, until all sources are in. */
SIMD_INLINE void expand(LayerQuantity quantity, const Frame *frame, const Sources *sources, Vec *sums);
enum { ALONG_OFFSET = COMPONENTS };

/* (constant + slope t) g(t) */
SIMD_INLINE Truncated times(Truncated g, Vec constant, Vec slope) {
    UNROLL for (size_t j = 0; j < DEPTH; j++) g.shifted[j] =
        constant * g.shifted[j] + slope * g.shifted[j + 1];
    return g;
}

/* |R + t d|^(-power), for a power of 3 or 5. */
SIMD_INLINE Truncated inverse_power(size_t power, const Frame *frame, const Sources *sources) {
    const Series *series = frame->series;
    const Gegenbauer *terms = series->terms + (power - 3) / 2 * series->order;
    const Vec scale = frame->offset * sources->inverse2;
    const Vec cosine = -sources->normal_part * scale, ratio2 = frame->offset * scale;
    Vec term = sources->inverse3, before = {0};
    UNROLL for (size_t m = 3; m < power; m += 2) term *= sources->inverse2;
    Truncated g = {{term}};
    for (size_t k = 0; k < series->order; k++) {
        const Vec next = cosine * term - (terms[k].lag * ratio2) * before;
        before = term;
        term = next;
        UNROLL for (size_t j = DEPTH; j > 0; j--) g.shifted[j] = g.shifted[j - 1];
        g.shifted[0] += terms[k].lead * term;
    }
    return g;
}

/* |R + t d|^2 g(t), summed. With it 1/r is r^2 / r^3, which saves a second recurrence. */
SIMD_INLINE Vec times_square(Truncated g, const Frame *frame, const Sources *sources) {
    return sources->square * g.shifted[0] + (2 * frame->offset) * sources->normal_part * g.shifted[1] +
           (frame->offset * frame->offset) * g.shifted[2];
}

/* The LANES sources from `first` on. Those beyond the end of the run get no strength. */
SIMD_INLINE Sources load_sources(const Frame *frame, const Points *run, size_t first) {
    static const double ramp[2 * RUN_PADDING] = {1, 1, 1, 1, 1, 1, 1, 1};
    const size_t count = run->count - first;
    Sources sources;
    UNROLL for (size_t k = 0; k < 3; k++) sources.r[k] =
        frame->center[k] - vec_load(run->position + k * run->stride + first);
    UNROLL for (size_t k = 0; k < COMPONENTS; k++) {
        sources.strength[k] = vec_load(run->vector + k * run->stride + first);
        if (count < LANES) sources.strength[k] *= vec_load(ramp + RUN_PADDING - count);
    }
    sources.square = vec_dot(sources.r, sources.r);
    sources.normal_part = vec_dot(sources.r, frame->normal);
    const Vec inverse = vec_rsqrt(sources.square);
    sources.inverse2 = inverse * inverse;
    sources.inverse3 = inverse * sources.inverse2;
    return sources;
}

SIMD_INLINE void sum_runs(LayerQuantity quantity, const Expansion *expansion, size_t run_count,
                          const Points *runs, double *sums) {
    const Vec3 c = expansion->center, n = expansion->normal;
    const Frame frame = {expansion->series,
                         {vec_splat(c.x), vec_splat(c.y), vec_splat(c.z)},
                         {vec_splat(n.x), vec_splat(n.y), vec_splat(n.z)},
                         vec_splat(expansion->offset)};
    Vec lanes[ALONG_OFFSET + 1] = {0};
    for (const Points *run = runs; run < runs + run_count; run++)
        for (size_t first = 0; first < run->count; first += LANES) {
            const Sources sources = load_sources(&frame, run, first);
            expand(quantity, &frame, &sources, lanes);
        }
    UNROLL for (size_t k = 0; k < COMPONENTS; k++) sums[k] =
        vec_total(lanes[k] + lanes[ALONG_OFFSET] * frame.offset * frame.normal[k]);
}

static void sum_expansion(LayerQuantity quantity, const Expansion *expansion, size_t run_count,
                          const Points *runs, double *sums) {
    if (quantity == LAYER_VALUE)
        sum_runs(LAYER_VALUE, expansion, run_count, runs, sums);
    else
        sum_runs(LAYER_FLUX, expansion, run_count, runs, sums);
}

#endif
