#include "layer/fmm/tables.h"

#include <pthread.h>

static Tables tables;

/* The coefficient of t^(n - m) in (1 + t)^(n + k) (1 - t)^(n - k) / 2^n, at [k][m]. It follows from
 * exchanging x and z in the harmonics' generating function (z + (x + iy) t/2 - (x - iy)/2t)^n / n!.
 * The recurrence runs the way the coefficients grow, which is stable. */
static void swap_coefficients(int n, double coefficient[DEGREES][DEGREES]) {
    for (int k = 0; k <= n; k++) {
        long double previous = 0, current = ldexp(1, -n);
        for (int j = 0; j <= n; j++) {
            coefficient[k][n - j] = (double)current;
            const long double next = (2 * k * current - (2 * n - j + 1) * previous) / (j + 1);
            previous = current;
            current = next;
        }
    }
}

/* The exchange keeps the cosine and the sine modes apart, and takes the orders of one parity to those of one
 * parity. The sine modes have no order 0. */
static SwapBlock swap_block(int n, bool sine, bool later_half, int start) {
    const int lowest = sine ? 1 : 0;
    const int from = later_half ? lowest + 1 : lowest;
    const int to = lowest + (n + from) % 2;
    /* From a first order up to n in steps of 2, there are (n - first) / 2 + 1, or none if first > n. */
    return (SwapBlock){.sign = sine ? -1 : 1,
                       .from = from,
                       .to = to,
                       .columns = (n + 2 - from) / 2,
                       .rows = (n + 2 - to) / 2,
                       .start = start};
}

static void fill_swaps(void) {
    double coefficient[DEGREES][DEGREES];
    int entry = 0;
    for (int n = 0; n < DEGREES; n++) {
        swap_coefficients(n, coefficient);
        for (int index = 0; index < 4; index++) {
            const SwapBlock block = swap_block(n, index >= 2, index % 2 == 1, entry);
            tables.blocks[n][index] = block;
            for (int k = block.from; k <= n; k += 2) {
                const double orders = k > 0 ? 2 : 1; /* k stands for -k too */
                for (int m = block.to; m <= n; m += 2, entry++) {
                    tables.multipole_swap[entry] = orders * coefficient[k][m];
                    tables.local_swap[entry] = orders * coefficient[m][k];
                }
            }
        }
    }
}

static void fill(void) {
    for (int m = 0; m < DEGREES; m++)
        for (int n = m + 1; n <= DEGREES; n++)
            tables.recurrence[m][n] = (Recurrence){(2.0 * n - 1) / (n * n - m * m), 1.0 / (n * n - m * m)};
    fill_swaps();
    long double factorial = 1;
    for (int n = 0; n < 2 * DEGREES; n++) {
        tables.factorial[0][n] = (double)factorial;
        tables.factorial[1][n] = -(double)factorial;
        if (n < DEGREES) tables.outward[DEGREES + n] = tables.inward[DEGREES - n] = (double)(1 / factorial);
        factorial *= n + 1;
    }
}

const Tables *fmm_tables(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill);
    return &tables;
}
