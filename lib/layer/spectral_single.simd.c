/* The same loops in single precision. */
#define SIMD_SINGLE
#include "layer/spectral.simd.c" // NOLINT(bugprone-suspicious-include)
