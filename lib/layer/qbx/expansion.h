/* Target-specific expansions. The Taylor series of a kernel about a centre c, summed at one target
 * c + d, is the series in t of the kernel at c + t d, summed at t = 1. With R = c - y,
 *
 *     |R + t d|^(-m) = |R|^(-m) sum_k C_k^(m/2)(-R.d / |R| |d|) (t |d| / |R|)^k,
 *
 * where C are the Gegenbauer polynomials, and the rest of each kernel is a polynomial in t.
 *
 * After Siegel and Tornberg, J. Comput. Phys. 364, 365 (2018). */
#ifndef LAYER_QBX_EXPANSION_H
#define LAYER_QBX_EXPANSION_H

#include "base/vec3.h"
#include "layer/kernel.h"

/* C_k = lead M_k, with the monic M_k(z) = z M_(k-1) - lag M_(k-2). */
typedef struct {
    double lead, lag;
} Gegenbauer;

enum { SERIES_POWERS = 3 };

typedef struct {
    size_t order;
    Gegenbauer *terms; /* [SERIES_POWERS][order], for m = 3, 5, 7 and k = 1..order */
} Series;

/* The target is center + offset normal. */
typedef struct {
    Vec3 center, normal;
    double offset;
} Expansion;

typedef enum { EXPAND_VELOCITY, EXPAND_TRACTION, EXPAND_MOMENTS } Expanded;

/* EXPAND_MOMENTS gives these row-major tensors, from which the derivatives of the velocity follow. */
enum {
    MOMENT_F = 0,                /* f_i / r^3 */
    MOMENT_FR = MOMENT_F + 3,    /* f_i r_k / r^3 */
    MOMENT_FRR = MOMENT_FR + 9,  /* f_i r_k r_l / r^5 */
    MOMENT_RR = MOMENT_FRR + 27, /* (r.f) r_i r_k / r^5 */
    MOMENT_RRR = MOMENT_RR + 9,  /* (r.f) r_i r_k r_l / r^7 */
    MOMENT_COUNT = MOMENT_RRR + 27
};

static inline size_t expanded_components(Expanded what) {
    return what == EXPAND_MOMENTS ? MOMENT_COUNT : 3;
}

/* So many real sources must be readable after the end of a run; they count for nothing. */
enum { RUN_PADDING = 8 };

/* sums[components] = the truncated series, without the kernel's constant, summed over all the runs of
 * sources. Runs on the calling thread. */
typedef void ExpansionSum(Expanded what, const Series *series, const Expansion *expansion, size_t run_count,
                          const Points *runs, double *sums);
ISA_DECLARE(ExpansionSum, expansion_sum);

#endif
