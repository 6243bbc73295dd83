/* The same loops in single precision. */
#define SIMD_SINGLE
#include "layer/fmm/points.simd.c" // NOLINT(bugprone-suspicious-include)
