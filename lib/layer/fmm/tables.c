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

static void fill_swaps(void) {
    double coefficient[DEGREES][DEGREES];
    int entry = 0;
    for (int n = 0; n < DEGREES; n++) {
        swap_coefficients(n, coefficient);
        for (int b = 0; b < 4; b++) {
            const int sine = b / 2, from = sine + b % 2, to = sine + (n + from) % 2;
            tables.blocks[n][b] =
                (SwapBlock){sine ? -1 : 1, from, to, (n + 2 - from) / 2, (n + 2 - to) / 2, entry};
            for (int k = from; k <= n; k += 2)
                for (int m = to; m <= n; m += 2, entry++) {
                    tables.multipole_swap[entry] = (k ? 2 : 1) * coefficient[k][m];
                    tables.local_swap[entry] = (k ? 2 : 1) * coefficient[m][k];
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
