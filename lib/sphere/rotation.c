/* A rotation as turns about z between quarter turns, whose matrix follows the recurrence of Trapani and
 * Navaza, Acta Cryst. A 62, 262 (2006). */
#include "sphere/rotation.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* Wigner's d(pi/2) of degree n, as [row][column] with n + 3 rows and the signs that make it symmetric.
 * The recurrence runs from the last row inwards, the way in which it is stable. */
static double *quarter_turn(int n) {
    const size_t width = (size_t)n + 1;
    double *d = NEW(double, (width + 2) * width), edge = ldexp(1, -n);
    for (int m = n; m >= 0; m--) {
        double *column = d + m;
        column[(size_t)n * width] = edge;
        edge *= sqrt((double)(n + m) / (n - m + 1));
        for (int row = n - 1; row >= 0; row--)
            column[(size_t)row * width] =
                (2 * m * column[(size_t)(row + 1) * width] -
                 sqrt((double)(n - row - 1) * (n + row + 2)) * column[(size_t)(row + 2) * width]) /
                sqrt((double)(n - row) * (n + row + 1));
    }
    return d;
}

Rotator *rotator_create(int degree) {
    Rotator *rotator = NEW(Rotator, 1);
    rotator->degree = degree;
    double *entry = rotator->swap = NEW(double, mode_count(degree) * (size_t)(degree / 2 + 1));
    for (int n = 0; n <= degree; n++) {
        double *d = quarter_turn(n);
        for (int m = -n; m <= n; m++)
            for (int k = swap_first_order(n, m); k <= n; k += 2)
                *entry++ = d[abs(m) * (n + 1) + k] * (m == 0 ? 1 : M_SQRT2) * (k == 0 ? 1 : M_SQRT2);
        free(d);
    }
    return rotator;
}

void rotator_destroy(Rotator *rotator) {
    FREE(rotator->swap, rotator);
}

void rotator_apply(const Rotator *rotator, double theta, double phi, const double *bundle, double *rotated) {
    /* R = Rz(phi + pi/2) Rx(theta), and Rx(theta) = S Rz(-theta) S where S exchanges x and z. */
    const size_t orders = (size_t)rotator->degree + 1;
    const double steps[2][2] = {{-sin(phi), cos(phi)}, {cos(theta), -sin(theta)}};
    double turns[2][orders][2];
    for (size_t turn = 0; turn < 2; turn++) {
        turns[turn][0][0] = 1;
        turns[turn][0][1] = 0;
        for (size_t m = 1; m < orders; m++) {
            const double *before = turns[turn][m - 1];
            turns[turn][m][0] = before[0] * steps[turn][0] - before[1] * steps[turn][1];
            turns[turn][m][1] = before[1] * steps[turn][0] + before[0] * steps[turn][1];
        }
    }
    ISA_CHOOSE(rotate_bundle)(rotator, &turns[0][0][0], bundle, rotated);
}
