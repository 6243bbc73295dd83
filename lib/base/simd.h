/* Hides the vector width from the *.simd.c files, which alone include it. Vec has the arithmetic
 * operators, also with a scalar on either side, and its lanes are v[0] to v[LANES - 1]. */
#ifndef BASE_SIMD_H
#define BASE_SIMD_H

#include <math.h>
#include <stddef.h>
#include <string.h>

#if defined(__AVX512F__) && defined(SIMD_avx512)
#include <immintrin.h>
#define SIMD_SUFFIX(name) name##_avx512
enum { VECTOR_REGISTERS = 32 };
#define SIMD_BYTES 64
#elif defined(__AVX2__) && defined(SIMD_avx2)
#include <immintrin.h>
#define SIMD_SUFFIX(name) name##_avx2
enum { VECTOR_REGISTERS = 16 };
#define SIMD_BYTES 32
#else
#define SIMD_SUFFIX(name) name##_portable
enum { VECTOR_REGISTERS = 16 };
#define SIMD_BYTES 16
#endif

/* A file that defines SIMD_SINGLE first works in single precision, with twice the lanes, and exports
 * NAME_single. */
#ifdef SIMD_SINGLE
typedef float Real;
#define SIMD_NAME(name) SIMD_SUFFIX(name##_single)
#else
typedef double Real;
#define SIMD_NAME(name) SIMD_SUFFIX(name)
#endif
enum { LANES = SIMD_BYTES / sizeof(Real) };

#define SIMD_INLINE static inline __attribute__((always_inline))
/* Before a short loop of fixed length, so that the arrays it indexes can live in registers. Under the
 * sanitizer that would only slow the compiler. */
#ifdef __SANITIZE_ADDRESS__
#define UNROLL
#else
#define UNROLL _Pragma("GCC unroll 32")
#endif

/* Stops the compiler from loading a value again for each use, which would make loads the bottleneck. */
#if SIMD_BYTES > 16
#define KEEP_IN_REGISTER(value) __asm__("" : "+v"(value))
#else
#define KEEP_IN_REGISTER(value) ((void)0)
#endif

typedef Real Vec __attribute__((vector_size(SIMD_BYTES), may_alias));

SIMD_INLINE Vec vec_splat(Real value) {
    return value - (Vec){0};
}

/* Loads and stores need no alignment. */
SIMD_INLINE Vec vec_load(const Real *from) {
    Vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

SIMD_INLINE void vec_store(Real *to, Vec v) {
    memcpy(to, &v, sizeof v);
}

/* Loads min(count, LANES) values, count >= 1; the last fills the lanes that are left. */
SIMD_INLINE Vec vec_load_some(const Real *from, size_t count) {
    if (count >= LANES) return vec_load(from);
    Vec v = vec_splat(from[count - 1]);
    for (size_t lane = 0; lane < count; lane++) v[lane] = from[lane];
    return v;
}

/* Adds the first min(count, LANES) lanes to memory. */
SIMD_INLINE void vec_add_some(Real *to, Vec v, size_t count) {
    if (count >= LANES)
        vec_store(to, vec_load(to) + v);
    else
        for (size_t lane = 0; lane < count; lane++) to[lane] += v[lane];
}

/* The last two for doubles in memory, whatever the precision, with a change of origin and of unit. */
SIMD_INLINE Vec vec_load_scaled(const double *from, size_t count, double origin, double factor) {
    Vec v;
    if (count >= LANES)
        for (size_t lane = 0; lane < LANES; lane++) v[lane] = (Real)((from[lane] - origin) * factor);
    else
        for (size_t lane = 0; lane < LANES; lane++)
            v[lane] = (Real)((from[lane < count ? lane : count - 1] - origin) * factor);
    return v;
}

SIMD_INLINE void vec_add_scaled(double *to, size_t count, double factor, Vec v) {
    if (count >= LANES)
        for (size_t lane = 0; lane < LANES; lane++) to[lane] += factor * v[lane];
    else
        for (size_t lane = 0; lane < count; lane++) to[lane] += factor * v[lane];
}

#ifdef SIMD_SINGLE

SIMD_INLINE double vec_total(Vec v) {
#if SIMD_BYTES == 64
    return _mm512_reduce_add_ps(v);
#else
    Real total = 0;
    for (size_t lane = 0; lane < LANES; lane++) total += v[lane];
    return total;
#endif
}

SIMD_INLINE Vec vec_max(Vec a, Vec b) {
#if SIMD_BYTES == 64
    return _mm512_max_ps(a, b);
#elif SIMD_BYTES == 32
    return _mm256_max_ps(a, b);
#else
    for (size_t lane = 0; lane < LANES; lane++) a[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
    return a;
#endif
}

SIMD_INLINE Vec vec_rsqrt(Vec x) {
#if SIMD_BYTES == 16
    return 1.0F / (Vec){sqrtf(x[0]), sqrtf(x[1]), sqrtf(x[2]), sqrtf(x[3])};
#else
#if SIMD_BYTES == 64
    const Vec y = _mm512_rsqrt14_ps(x);
#else
    const Vec y = _mm256_rsqrt_ps(x);
#endif
    return y + (0.5F * y) * (1.0F - (x * y) * y);
#endif
}

#else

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

/* Numbers too small to be normal are slow on x86, and in single precision they are common. This makes them
 * zero on the calling thread, until what it returns is given to underflow_restore. */
SIMD_INLINE unsigned underflow_to_zero(void) {
#if defined(SIMD_SINGLE) && defined(__x86_64__)
    enum { FLUSH_RESULTS_AND_OPERANDS = 0x8040 };
    const unsigned before = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(before | FLUSH_RESULTS_AND_OPERANDS);
    return before;
#else
    return 0;
#endif
}

SIMD_INLINE void underflow_restore(unsigned before) {
#if defined(SIMD_SINGLE) && defined(__x86_64__)
    __builtin_ia32_ldmxcsr(before);
#else
    (void)before;
#endif
}

#endif
