#include "layer/walls/phases.h"
#include "base/simd.h"

/* Adding this and taking it away again rounds to a whole number. */
static const double ROUNDER = 0x1.8p52;

/* Taylor's series reach the rounding error at this degree, for angles up to pi/2. */
enum { DEGREE = 21 };

void SIMD_NAME(wave_phases)(size_t waves, const double *turns, size_t count, const double *offsets,
                            double *phases) {
    double series[DEGREE + 1] = {1, 1};
    for (int n = 2; n <= DEGREE; n++) series[n] = -series[n - 2] / (n * (n - 1));
    for (size_t wave = 0; wave < waves; wave++, turns += 2, phases += 2 * count)
        for (size_t i = 0; i < count; i += LANES) {
            const Vec turn = turns[0] * vec_load(offsets + i) + turns[1] * vec_load(offsets + count + i);
            const Vec half = M_PI * (turn - ((turn + ROUNDER) - ROUNDER)), square = half * half;
            Vec sine = vec_splat(series[DEGREE]), cosine = vec_splat(series[DEGREE - 1]);
            UNROLL for (int n = DEGREE - 2; n > 0; n -= 2) {
                sine = sine * square + series[n];
                cosine = cosine * square + series[n - 1];
            }
            sine *= half;
            vec_store(phases + i, (cosine - sine) * (cosine + sine));
            vec_store(phases + count + i, 2.0 * sine * cosine);
        }
}
