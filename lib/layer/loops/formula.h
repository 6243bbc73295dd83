/* The vector loops in this folder are compiled anew for each Green's function. Its NAME.simd.c defines
 * COMPONENTS, includes the loops that it wants, and gives them its formulas in `accumulate`. */
#ifndef LAYER_LOOPS_FORMULA_H
#define LAYER_LOOPS_FORMULA_H

#include "base/simd.h"
#include "layer/kernel.h"

/* A vector of pairs, in the Green's function's frame. */
typedef struct {
    const Vec *r, *strength, *normal;
    Vec inverse; /* 1/|r| */
    Vec height;  /* of the target */
    Vec weight;
} Pair;

/* Adds the weight times the kernel, without its constant, to sum[component]. */
SIMD_INLINE void accumulate(LayerQuantity quantity, Pair pair, Vec *sum);

SIMD_INLINE Vec vec_dot(const Vec a[3], const Vec b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Calls an inline function with the quantity as a constant first argument. */
#define FOR_QUANTITY(quantity, function, ...)                                                                \
    ((quantity) == LAYER_VALUE  ? function(LAYER_VALUE, __VA_ARGS__)                                         \
     : (quantity) == LAYER_FLUX ? function(LAYER_FLUX, __VA_ARGS__)                                          \
                                : function(LAYER_PRESSURE, __VA_ARGS__))

#endif
