#include "domain/planes/slit_waves.h"

#include <stdint.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/simd.h"

/* Adding this rounds to a whole number, which the last bits of the sum then hold. */
static const double ROUNDER = 0x1.8p52;

/* Taylor's series reach the rounding error at these degrees, up to pi/2 and to log(2)/2. */
enum { WAVE_DEGREE = 21, DECAY_DEGREE = 13 };

SIMD_INLINE double inverse_factorial(int n) {
    double value = 1;
    UNROLL for (int k = 2; k <= n; k++) value /= k;
    return value;
}

/* phases[wave][2][padded]: the cosine and the sine, from those of half the angle. */
static void set_phases(const Ring *ring, const Block *block, double *phases) {
    const size_t count = block->padded;
    for (size_t wave = 0; wave < ring->waves; wave++, phases += 2 * count)
        for (size_t i = 0; i < count; i += LANES) {
            const Vec turn = ring->turns[2 * wave] * vec_load(block->place[0] + i) +
                             ring->turns[2 * wave + 1] * vec_load(block->place[1] + i);
            const Vec half = M_PI * (turn - ((turn + ROUNDER) - ROUNDER)), square = -half * half;
            Vec sine = vec_splat(inverse_factorial(WAVE_DEGREE)),
                cosine = vec_splat(inverse_factorial(WAVE_DEGREE - 1));
            UNROLL for (int n = WAVE_DEGREE - 2; n > 0; n -= 2) {
                sine = sine * square + inverse_factorial(n);
                cosine = cosine * square + inverse_factorial(n - 1);
            }
            sine *= half;
            vec_store(phases + i, (cosine - sine) * (cosine + sine));
            vec_store(phases + count + i, 2.0 * sine * cosine);
        }
}

/* exp(x), for |x| below 700: a series for what is left beyond a power of 2. */
SIMD_INLINE Vec vec_exp(Vec x) {
    typedef uint64_t Bits __attribute__((vector_size(SIMD_BYTES)));
    const Vec rounded = x * M_LOG2E + ROUNDER, rest = x - (rounded - ROUNDER) * M_LN2;
    Vec sum = vec_splat(inverse_factorial(DECAY_DEGREE));
    UNROLL for (int n = DECAY_DEGREE - 1; n >= 0; n--) sum = sum * rest + inverse_factorial(n);
    return (Vec)((Bits)sum + ((Bits)rounded << 52));
}

SIMD_INLINE void set_profiles(const Ring *ring, const double *height, Vec profiles[WAVE_TERMS]) {
    const Vec lower = ring->k * vec_load(height), upper = ring->k * ring->width - lower;
    profiles[0] = vec_exp(-lower);
    profiles[1] = lower * profiles[0];
    profiles[2] = vec_exp(-upper);
    profiles[3] = upper * profiles[2];
}

void SIMD_NAME(ring_gather)(const Ring *ring, size_t count, const Block *blocks, double *sums) {
    const size_t rows = 2 * ring->waves;
    double columns[BLOCK][3][WAVE_TERMS];
    SCOPED double *phases = SCRATCH_ROWS(double, rows, BLOCK), *part = SCRATCH_ROWS(double, rows, MOMENTS);
    for (const Block *block = blocks; block < blocks + count; block++) {
        for (size_t i = 0; i < block->padded; i += LANES) {
            Vec profiles[WAVE_TERMS];
            set_profiles(ring, block->place[2] + i, profiles);
            for (size_t lane = 0; lane < LANES; lane++) {
                UNROLL for (size_t k = 0; k < MOMENTS; k++)
                    columns[i + lane][k / WAVE_TERMS][k % WAVE_TERMS] =
                        block->vector[k / WAVE_TERMS][i + lane] * profiles[k % WAVE_TERMS][lane];
            }
        }
        set_phases(ring, block, phases);
        dense_multiply(rows, block->padded, MOMENTS, phases, (const double *)columns, part);
        dense_add(rows * MOMENTS, 1, part, sums);
    }
}

void SIMD_NAME(ring_scatter)(size_t count, const Ring *rings, size_t quantities, const Block *block,
                             double values[MOST_QUANTITIES][BLOCK]) {
    size_t most = 0;
    for (size_t i = 0; i < count; i++) most = rings[i].waves > most ? rings[i].waves : most;
    SCOPED double *phases = SCRATCH_ROWS(double, 2 * most, BLOCK);
    double terms[MOST_QUANTITIES * WAVE_TERMS * BLOCK];
    for (const Ring *ring = rings; ring < rings + count; ring++) {
        if (!ring->coefficients) continue;
        set_phases(ring, block, phases);
        dense_multiply(quantities * WAVE_TERMS, 2 * ring->waves, block->padded, ring->coefficients, phases,
                       terms);
        for (size_t i = 0; i < block->padded; i += LANES) {
            Vec profiles[WAVE_TERMS];
            set_profiles(ring, block->place[2] + i, profiles);
            for (size_t quantity = 0; quantity < quantities; quantity++) {
                Vec sum = vec_load(values[quantity] + i);
                UNROLL for (size_t term = 0; term < WAVE_TERMS; term++) sum +=
                    profiles[term] * vec_load(terms + (quantity * WAVE_TERMS + term) * block->padded + i);
                vec_store(values[quantity] + i, sum);
            }
        }
    }
}
