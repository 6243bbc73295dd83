/* The same loop in single precision. */
#define SIMD_SINGLE
#include "layer/ewald/screened.simd.c" // NOLINT(bugprone-suspicious-include)
