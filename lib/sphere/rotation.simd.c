#include "sphere/rotation.h"

#include "base/simd.h"

enum { VECTORS = BUNDLE / LANES };

/* Turns one degree about z, then exchanges x and z. Both arrays point at order 0, and may be the same. */
SIMD_INLINE const double *turn_and_swap(int n, const double *turn, const double *swap, const double *from,
                                        double *to) {
    Vec turned[2][n + 1][VECTORS];
    for (int m = 0; m <= n; m++) {
        UNROLL for (int v = 0; v < VECTORS; v++) {
            const Vec a = vec_load(from + m * BUNDLE + v * LANES),
                      b = vec_load(from - m * BUNDLE + v * LANES);
            turned[0][m][v] = a * turn[2 * m] + b * turn[2 * m + 1];
            turned[1][m][v] = b * turn[2 * m] - a * turn[2 * m + 1];
        }
    }
    for (int m = -n; m <= n; m++) {
        Vec sum[VECTORS] = {0};
        for (int k = swap_first_order(n, m); k <= n; k += 2, swap++) {
            UNROLL for (int v = 0; v < VECTORS; v++) sum[v] += *swap * turned[m < 0][k][v];
        }
        UNROLL for (int v = 0; v < VECTORS; v++) vec_store(to + m * BUNDLE + v * LANES, sum[v]);
    }
    return swap;
}

void SIMD_NAME(rotate_bundle)(const Rotator *rotator, const double *turns, const double *bundle,
                              double *rotated) {
    const double *swap = rotator->swap;
    for (int n = 0; n <= rotator->degree; n++) {
        const size_t middle = mode_index(n, 0) * BUNDLE;
        turn_and_swap(n, turns, swap, bundle + middle, rotated + middle);
        swap = turn_and_swap(n, turns + 2 * (rotator->degree + 1), swap, rotated + middle, rotated + middle);
    }
}
