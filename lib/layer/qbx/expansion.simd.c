#include "layer/qbx/expansion.h"

#include "layer/kernel_vector.h"

/* The highest degree in t of a kernel's numerator. */
enum { DEPTH = 4 };

/* Stands for a function g(t): shifted[j] is the truncated series of t^j g(t), summed at t = 1. Each
 * product with a linear factor uses up the last entry; the compiler drops those that nobody reads. */
typedef struct {
    Vec shifted[DEPTH + 1];
} Truncated;

/* A vector of sources as the centre sees them. */
typedef struct {
    Vec r[3], strength[3];
    Vec square, normal_part; /* R.R and R.n */
    Vec along[2];            /* R.f and d.f */
    Vec inverse3, inverse2;
} Pairs;

typedef struct {
    Vec center[3], normal[3], offset;
} Frame;

/* (constant + slope t) g(t) */
SIMD_INLINE Truncated times(Truncated g, Vec constant, Vec slope) {
    UNROLL for (size_t j = 0; j < DEPTH; j++) g.shifted[j] =
        constant * g.shifted[j] + slope * g.shifted[j + 1];
    return g;
}

/* |R + t d|^(-power), for a power of 3, 5 or 7. */
SIMD_INLINE Truncated inverse_power(size_t power, const Series *series, const Frame *frame,
                                    const Pairs *pairs) {
    const Gegenbauer *terms = series->terms + (power - 3) / 2 * series->order;
    const Vec scale = frame->offset * pairs->inverse2;
    const Vec cosine = -pairs->normal_part * scale, ratio2 = frame->offset * scale;
    Vec term = pairs->inverse3, before = {0};
    UNROLL for (size_t m = 3; m < power; m += 2) term *= pairs->inverse2;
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

/* Adds (R + t d) g(t). The part along d waits in sums[3] until all sources are in. */
SIMD_INLINE void add_radial(const Pairs *pairs, Truncated g, Vec *sums) {
    UNROLL for (size_t k = 0; k < 3; k++) sums[k] += g.shifted[0] * pairs->r[k];
    sums[3] += g.shifted[1];
}

SIMD_INLINE void add_velocity(const Series *series, const Frame *frame, const Pairs *pairs, Vec *sums) {
    const Truncated cube = inverse_power(3, series, frame, pairs);
    /* 1/r is r^2 / r^3, which saves a second recurrence. */
    const Vec inverse = pairs->square * cube.shifted[0] +
                        (2 * frame->offset) * pairs->normal_part * cube.shifted[1] +
                        (frame->offset * frame->offset) * cube.shifted[2];
    UNROLL for (size_t k = 0; k < 3; k++) sums[k] += inverse * pairs->strength[k];
    add_radial(pairs, times(cube, pairs->along[0], pairs->along[1]), sums);
}

SIMD_INLINE void add_traction(const Series *series, const Frame *frame, const Pairs *pairs, Vec *sums) {
    const Truncated g = times(inverse_power(5, series, frame, pairs), pairs->along[0], pairs->along[1]);
    add_radial(pairs, times(g, pairs->normal_part, frame->offset), sums);
}

SIMD_INLINE void add_moments(const Series *series, const Frame *frame, const Pairs *pairs, Vec *sums) {
    const Vec *r = pairs->r, *f = pairs->strength, *along = pairs->along;
    const Vec d[3] = {frame->offset * frame->normal[0], frame->offset * frame->normal[1],
                      frame->offset * frame->normal[2]};
    const Truncated cube = inverse_power(3, series, frame, pairs);
    const Truncated fifth = inverse_power(5, series, frame, pairs);
    const Truncated seventh = times(inverse_power(7, series, frame, pairs), along[0], along[1]);
    UNROLL for (size_t k = 0; k < 3; k++) {
        sums[MOMENT_F + k] += f[k] * cube.shifted[0];
        const Vec first = times(cube, r[k], d[k]).shifted[0];
        UNROLL for (size_t l = 0; l < 3; l++) {
            const Truncated second = times(times(fifth, r[k], d[k]), r[l], d[l]);
            const Truncated third = times(times(seventh, r[k], d[k]), r[l], d[l]);
            sums[MOMENT_FR + 3 * l + k] += f[l] * first;
            sums[MOMENT_RR + 3 * k + l] += times(second, along[0], along[1]).shifted[0];
            UNROLL for (size_t i = 0; i < 3; i++) {
                sums[MOMENT_FRR + 9 * i + 3 * k + l] += f[i] * second.shifted[0];
                sums[MOMENT_RRR + 9 * i + 3 * k + l] += times(third, r[i], d[i]).shifted[0];
            }
        }
    }
}

/* Adds the LANES sources from `first` on, or if it is the last vector, those that the run holds. */
SIMD_INLINE void add_sources(Expanded what, const Series *series, const Frame *frame, const Points *run,
                             size_t first, size_t count, Vec *sums) {
    static const double ramp[2 * RUN_PADDING] = {1, 1, 1, 1, 1, 1, 1, 1};
    Pairs pairs;
    UNROLL for (size_t k = 0; k < 3; k++) {
        pairs.r[k] = frame->center[k] - vec_load(run->position + k * run->stride + first);
        pairs.strength[k] = vec_load(run->vector + k * run->stride + first);
        if (count < LANES) pairs.strength[k] *= vec_load(ramp + RUN_PADDING - count);
    }
    pairs.square = vec_dot(pairs.r, pairs.r);
    pairs.normal_part = vec_dot(pairs.r, frame->normal);
    pairs.along[0] = vec_dot(pairs.r, pairs.strength);
    pairs.along[1] = frame->offset * vec_dot(frame->normal, pairs.strength);
    const Vec inverse = vec_rsqrt(pairs.square);
    pairs.inverse2 = inverse * inverse;
    pairs.inverse3 = inverse * pairs.inverse2;
    if (what == EXPAND_VELOCITY)
        add_velocity(series, frame, &pairs, sums);
    else if (what == EXPAND_TRACTION)
        add_traction(series, frame, &pairs, sums);
    else
        add_moments(series, frame, &pairs, sums);
}

SIMD_INLINE void sum_runs(Expanded what, const Series *series, const Expansion *expansion, size_t run_count,
                          const Points *runs, Vec *lanes, double *sums) {
    const Vec3 c = expansion->center, n = expansion->normal;
    const Frame frame = {{vec_splat(c.x), vec_splat(c.y), vec_splat(c.z)},
                         {vec_splat(n.x), vec_splat(n.y), vec_splat(n.z)},
                         vec_splat(expansion->offset)};
    for (const Points *run = runs; run < runs + run_count; run++)
        for (size_t first = 0; first < run->count; first += LANES)
            add_sources(what, series, &frame, run, first, run->count - first, lanes);
    UNROLL for (size_t k = 0; k < expanded_components(what); k++) {
        if (what != EXPAND_MOMENTS) lanes[k] += lanes[3] * frame.offset * frame.normal[k];
        sums[k] = vec_total(lanes[k]);
    }
}

void SIMD_NAME(expansion_sum)(Expanded what, const Series *series, const Expansion *expansion,
                              size_t run_count, const Points *runs, double *sums) {
    if (what == EXPAND_VELOCITY)
        sum_runs(EXPAND_VELOCITY, series, expansion, run_count, runs, (Vec[4]){0}, sums);
    else if (what == EXPAND_TRACTION)
        sum_runs(EXPAND_TRACTION, series, expansion, run_count, runs, (Vec[4]){0}, sums);
    else
        sum_runs(EXPAND_MOMENTS, series, expansion, run_count, runs, (Vec[MOMENT_COUNT]){0}, sums);
}
