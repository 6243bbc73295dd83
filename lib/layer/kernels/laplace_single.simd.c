/* The same loops in single precision. */
#define SIMD_SINGLE
#include "layer/kernels/laplace.simd.c" // NOLINT(bugprone-suspicious-include)
