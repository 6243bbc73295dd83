/* The same loops in single precision. */
#define SIMD_SINGLE
#include "layer/pair_sum.simd.c" // NOLINT(bugprone-suspicious-include)
