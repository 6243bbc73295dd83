/* Hides the vector width from the *.simd.c files, which alone include it. Vec has the arithmetic
 * operators, also with a scalar on either side, and its lanes are v[0] to v[LANES - 1]. */
#ifndef BASE_SIMD_H
#define BASE_SIMD_H

#include <math.h>
#include <stddef.h>
#include <string.h>

#if defined(__AVX512F__) && defined(SIMD_avx512)
#include <immintrin.h>
#define SIMD_NAME(name) name##_avx512
enum { LANES = 8, VECTOR_REGISTERS = 32 };
#define SIMD_BYTES 64
#elif defined(__AVX2__) && defined(SIMD_avx2)
#include <immintrin.h>
#define SIMD_NAME(name) name##_avx2
enum { LANES = 4, VECTOR_REGISTERS = 16 };
#define SIMD_BYTES 32
#else
#define SIMD_NAME(name) name##_portable
enum { LANES = 2, VECTOR_REGISTERS = 16 };
#define SIMD_BYTES 16
#endif

#define SIMD_INLINE static inline __attribute__((always_inline))
/* Before a short loop of fixed length, so that the arrays it indexes can live in registers. */
#define UNROLL _Pragma("GCC unroll 32")

/* Stops the compiler from loading a value again for each use, which would make loads the bottleneck. */
#if SIMD_BYTES > 16
#define KEEP_IN_REGISTER(value) __asm__("" : "+v"(value))
#else
#define KEEP_IN_REGISTER(value) ((void)0)
#endif

typedef double Vec __attribute__((vector_size(SIMD_BYTES), may_alias));

SIMD_INLINE Vec vec_splat(double value) {
    return value - (Vec){0};
}

/* Loads and stores need no alignment. */
SIMD_INLINE Vec vec_load(const double *from) {
    Vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

SIMD_INLINE void vec_store(double *to, Vec v) {
    memcpy(to, &v, sizeof v);
}

/* Loads min(count, LANES) values, count >= 1; the last fills the lanes that are left. */
SIMD_INLINE Vec vec_load_some(const double *from, size_t count) {
    if (count >= LANES) return vec_load(from);
    Vec v = vec_splat(from[count - 1]);
    for (size_t lane = 0; lane < count; lane++) v[lane] = from[lane];
    return v;
}

/* Adds the first min(count, LANES) lanes to memory. */
SIMD_INLINE void vec_add_some(double *to, Vec v, size_t count) {
    if (count >= LANES)
        vec_store(to, vec_load(to) + v);
    else
        for (size_t lane = 0; lane < count; lane++) to[lane] += v[lane];
}

SIMD_INLINE double vec_total(Vec v) {
#if SIMD_BYTES == 64
    return _mm512_reduce_add_pd(v);
#elif SIMD_BYTES == 32
    return (v[0] + v[2]) + (v[1] + v[3]);
#else
    return v[0] + v[1];
#endif
}

SIMD_INLINE Vec vec_max(Vec a, Vec b) {
#if SIMD_BYTES == 64
    return _mm512_max_pd(a, b);
#elif SIMD_BYTES == 32
    return _mm256_max_pd(a, b);
#else
    return (Vec){a[0] > b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]};
#endif
}

/* 1/sqrt(x) to rounding error: the hardware's estimate y times the series of (1 - e)^(-1/2) in
 * e = 1 - x y^2. AVX2 estimates in single precision, so x must lie within 1e-37 to 1e37. */
SIMD_INLINE Vec vec_rsqrt(Vec x) {
#if SIMD_BYTES == 64
    const Vec y = _mm512_rsqrt14_pd(x), e = 1.0 - (x * y) * y;
    return y + (y * e) * (0.5 + e * (0.375 + e * 0.3125));
#elif SIMD_BYTES == 32
    const Vec y = _mm256_cvtps_pd(_mm_rsqrt_ps(_mm256_cvtpd_ps(x))), e = 1.0 - (x * y) * y;
    return y + (y * e) * (0.5 + e * (0.375 + e * (0.3125 + e * 0.2734375)));
#else
    return 1.0 / (Vec){sqrt(x[0]), sqrt(x[1])};
#endif
}

#endif
