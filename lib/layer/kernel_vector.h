/* The kernels of layer/kernel.h on vectors of pairs, for the *.simd.c files. */
#ifndef LAYER_KERNEL_VECTOR_H
#define LAYER_KERNEL_VECTOR_H

#include "base/simd.h"
#include "layer/kernel.h"

SIMD_INLINE Vec vec_dot(const Vec a[3], const Vec b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Adds weight times the kernel, without its constant, to sum. `inverse` is 1/|r|. */
SIMD_INLINE void kernel_accumulate(Kernel kernel, const Vec r[3], Vec inverse, const Vec strength[3],
                                   const Vec normal[3], Vec weight, Vec sum[3]) {
    const Vec inverse2 = inverse * inverse, weighted = weight * inverse;
    const Vec along = vec_dot(r, strength) * inverse2;
    if (kernel == KERNEL_VELOCITY) {
        UNROLL for (size_t k = 0; k < 3; k++) sum[k] += weighted * (strength[k] + along * r[k]);
    } else if (kernel == KERNEL_TRACTION) {
        const Vec size = (along * weighted) * (vec_dot(r, normal) * inverse2);
        UNROLL for (size_t k = 0; k < 3; k++) sum[k] += size * r[k];
    } else {
        sum[0] += along * weighted;
    }
}

/* Calls an inline function with the kernel as a constant first argument. */
#define FOR_KERNEL(kernel, function, ...)                                                                    \
    ((kernel) == KERNEL_VELOCITY   ? function(KERNEL_VELOCITY, __VA_ARGS__)                                  \
     : (kernel) == KERNEL_TRACTION ? function(KERNEL_TRACTION, __VA_ARGS__)                                  \
                                   : function(KERNEL_PRESSURE, __VA_ARGS__))

#endif
