/* Evaluates the fields of layer/resample.h around LANES circles of latitude at once. */
#ifndef LAYER_LOOPS_RESAMPLE_H
#define LAYER_LOOPS_RESAMPLE_H

#include "base/simd.h"
#include "layer/resample.h"

enum { FIELDS = 3 + COMPONENTS, TERMS = 2 * FIELDS };

/* Longitudes of the first quadrant that are summed together: as many as the registers hold. */
enum { SWEEP = VECTOR_REGISTERS >= 32 ? 3 : 2 };

/* The sums over n of order m, less the factor sin^m(theta), at z = cos(theta). Those over even and odd
 * n are kept apart, since their difference belongs to the antipode. */
SIMD_INLINE void sum_degrees(int degree, int m, const Recurrence *recurrence, const Real *packed, Vec z,
                             Vec parity[2][TERMS]) {
    const size_t first = legendre_index(degree, m, m), count = (size_t)(degree - m) + 1;
    Vec legendre[count], before = {0};
    legendre[0] = vec_splat((Real)recurrence[first].a);
    for (size_t i = 1; i < count; i++) {
        legendre[i] =
            ((Real)recurrence[first + i].a * z) * legendre[i - 1] - (Real)recurrence[first + i].b * before;
        before = legendre[i - 1];
    }
    for (size_t start = 0; start < 2; start++) {
        Vec sum[TERMS] = {0};
        for (size_t i = start; i < count; i += 2) {
            UNROLL for (size_t t = 0; t < TERMS; t++) sum[t] += legendre[i] * packed[(first + i) * TERMS + t];
        }
        UNROLL for (size_t t = 0; t < TERMS; t++) parity[(start + (size_t)m) % 2][t] = sum[t];
    }
}

/* The fields at up to 4 SWEEP longitudes. */
typedef struct {
    size_t count;
    size_t longitude[4 * SWEEP];
    Vec fields[4 * SWEEP][FIELDS];
} Samples;

/* Sums the cosine (part 0) or sine (part 1) terms of every second order from `start` on. */
SIMD_INLINE void sum_orders(const Waves *waves, const Vec *series, size_t first, size_t part, size_t start,
                            Vec result[SWEEP][FIELDS]) {
    const size_t orders = (size_t)waves->degree + 1;
    const Real *wave = _Generic((Real)0, float
                                : waves->narrow, double
                                : waves->values) +
                       2 * first * orders + part;
    Vec sum[SWEEP][FIELDS] = {0};
    for (size_t m = start; m < orders; m += 2) {
        UNROLL for (size_t field = 0; field < FIELDS; field++) {
            Vec term = series[m * TERMS + part * FIELDS + field];
            KEEP_IN_REGISTER(term);
            UNROLL for (size_t k = 0; k < SWEEP; k++) sum[k][field] += term * wave[2 * (k * orders + m)];
        }
    }
    UNROLL for (size_t k = 0; k < SWEEP; k++) {
        UNROLL for (size_t field = 0; field < FIELDS; field++) result[k][field] = sum[k][field];
    }
}

/* Sums series[order][TERMS] at the longitudes first..first + SWEEP - 1 of the first quadrant and at their
 * images in the other three. Calls with first = 0, SWEEP, ... below waves->quadrant cover the circle once. */
static inline void sample_longitudes(const Waves *waves, const Vec *series, size_t first, Samples *samples) {
    Vec even_cosine[SWEEP][FIELDS], odd_cosine[SWEEP][FIELDS], even_sine[SWEEP][FIELDS],
        odd_sine[SWEEP][FIELDS];
    sum_orders(waves, series, first, 0, 0, even_cosine);
    sum_orders(waves, series, first, 0, 1, odd_cosine);
    sum_orders(waves, series, first, 1, 2, even_sine);
    sum_orders(waves, series, first, 1, 1, odd_sine);
    const size_t half = waves->longitudes / 2;
    size_t count = 0;
    for (size_t i = 0, k = first; i < SWEEP && k < waves->quadrant; i++, k++) {
        UNROLL for (size_t side = 0; side < 2; side++) {
            if (side == 1 && 2 * k == half) break;
            UNROLL for (size_t f = 0; f < FIELDS; f++) {
                const Vec cosine =
                    side ? even_cosine[i][f] - odd_cosine[i][f] : even_cosine[i][f] + odd_cosine[i][f];
                const Vec sine = side ? even_sine[i][f] - odd_sine[i][f] : even_sine[i][f] + odd_sine[i][f];
                samples->fields[count][f] = cosine + sine;
                samples->fields[count + 1][f] = cosine - sine;
            }
            samples->longitude[count] = side ? half + k : k;
            samples->longitude[count + 1] = side ? half - k : 2 * half - k;
            count += k > 0 ? 2 : 1;
        }
    }
    samples->count = count;
}

#endif
