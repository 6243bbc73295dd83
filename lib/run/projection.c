/* With s from 0 to 1 over the interval, and Q the integral less its value at the end, integration by parts
 * gives the moments of the sensitivity: the integrals of s^k dQ are -Q(0), -integral of Q ds and -2 integral
 * of Q s ds. */
#include "run/projection.h"

#include "base/dense.h"
#include "base/memory.h"
#include "sphere/legendre.h"

enum { AT_END, AT_REACHED, MEAN, MOMENT, SUMS };

/* Exact for the steppers' interpolants, of degree up to 5, times s. */
enum { GAUSS_POINTS = 4 };

Projection projection_create(size_t count, double end) {
    return (Projection){count, end, end, end, NEW_ROWS(double, SUMS, count)};
}

void projection_add(Projection *projection, const Adaptive *stepper, size_t first, double time) {
    const size_t count = projection->count;
    const double length = projection->end - projection->start, half = (projection->reached - time) / 2;
    double *sums = projection->sums, nodes[GAUSS_POINTS], weights[GAUSS_POINTS];
    SCOPED double *state = SCRATCH(double, first + count);
    gauss_legendre(GAUSS_POINTS, nodes, weights);
    for (size_t k = 0; k < GAUSS_POINTS; k++) {
        const double at = time + half * (1 + nodes[k]), weight = weights[k] * half / length;
        adaptive_interpolate(stepper, at, state);
        for (size_t i = 0; i < count; i++) {
            const double integral = state[first + i] - sums[AT_END * count + i];
            sums[MEAN * count + i] += weight * integral;
            sums[MOMENT * count + i] += weight * integral * (at - projection->start) / length;
        }
    }
    adaptive_interpolate(stepper, time, state);
    for (size_t i = 0; i < count; i++) sums[AT_REACHED * count + i] = state[first + i];
    projection->reached = time;
}

void projection_finish(Projection *projection, double *values) {
    /* The parabola at s = 0, 1/2, 1/2 and 1 from its three moments, by the inverse of Hilbert's matrix. */
    static const double FROM_MOMENTS[4][3] = {{9, -36, 30}, {-1.5, 15, -15}, {-1.5, 15, -15}, {3, -24, 30}};
    const size_t count = projection->count;
    for (size_t i = 0; i < count; i++) {
        double *sums = projection->sums + i;
        const double moments[3] = {sums[AT_END * count] - sums[AT_REACHED * count], -sums[MEAN * count],
                                   -2 * sums[MOMENT * count]};
        for (size_t stage = 0; stage < COUNT_OF(FROM_MOMENTS); stage++)
            values[stage * count + i] =
                dense_dot(3, FROM_MOMENTS[stage], moments) / (projection->end - projection->start);
        sums[AT_END * count] = sums[AT_REACHED * count];
        sums[MEAN * count] = sums[MOMENT * count] = 0;
    }
    projection->end = projection->start;
}
