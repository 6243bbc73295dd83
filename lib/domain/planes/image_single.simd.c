/* The same loops in single precision. */
#define SIMD_SINGLE
#include "domain/planes/image.simd.c" // NOLINT(bugprone-suspicious-include)
