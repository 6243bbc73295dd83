/* The same loops in single precision. */
#define SIMD_SINGLE
#include "layer/kernels/stokes.simd.c" // NOLINT(bugprone-suspicious-include)
