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

enum { SERIES_POWERS = 2 };

typedef struct {
    size_t order;
    Gegenbauer *terms; /* [SERIES_POWERS][order], for m = 3 and 5 and k = 1..order */
} Series;

/* The target is center + offset normal. */
struct Expansion {
    const Series *series;
    Vec3 center, normal;
    double offset;
};

/* So many real sources must be readable after the end of a run; they count for nothing. */
enum { RUN_PADDING = 8 };

#endif
