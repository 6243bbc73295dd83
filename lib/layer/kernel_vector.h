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

/* The same for the image kernel. Vectors have the component across the wall last, and z is the target's
 * offset from the wall along it. */
SIMD_INLINE void image_accumulate(Kernel kernel, const Vec r[3], Vec inverse, const Vec f[3],
                                  const Vec normal[3], Vec z, Vec weight, Vec sum[3]) {
    const Vec inverse2 = inverse * inverse, weighted = weight * inverse, h = z - r[2];
    const Vec along = vec_dot(r, f) * inverse2, dipole = h * along;
    const Vec radial = 3.0F * dipole - f[2]; /* grad phi = 2 (radial r - h f) / r^3 */
    const Vec twice_z = 2.0F * z * inverse2;
    if (kernel == KERNEL_VELOCITY) {
        const Vec of_f = weighted * (twice_z * h - 1.0F), of_r = weighted * (along + twice_z * radial);
        UNROLL for (size_t k = 0; k < 3; k++) sum[k] += of_f * f[k] - of_r * r[k];
        sum[2] += 2.0F * weighted * (f[2] - dipole);
    } else if (kernel == KERNEL_TRACTION) {
        const Vec facing = vec_dot(r, normal), size = weighted * inverse2;
        const Vec of_r =
            size * (twice_z * (h * vec_dot(f, normal) - facing * (radial + 2.0F * dipole)) - along * facing);
        const Vec of_f = size * twice_z * h * facing, of_normal = 2.0F * size * h * dipole;
        UNROLL for (size_t k = 0; k < 3; k++) sum[k] += of_r * r[k] + of_f * f[k] + of_normal * normal[k];
    } else {
        sum[0] -= weighted * (along + 2.0F * inverse2 * (radial * r[2] - h * f[2]));
    }
}

/* Where a kernel keeps component k of a vector, or of its own result if it has three. */
SIMD_INLINE size_t kernel_place(const Wall *wall, size_t k) {
    return wall ? wall_component(wall, k) : k;
}

/* Calls an inline function with the kernel as a constant first argument. */
#define FOR_KERNEL(kernel, function, ...)                                                                    \
    ((kernel) == KERNEL_VELOCITY   ? function(KERNEL_VELOCITY, __VA_ARGS__)                                  \
     : (kernel) == KERNEL_TRACTION ? function(KERNEL_TRACTION, __VA_ARGS__)                                  \
                                   : function(KERNEL_PRESSURE, __VA_ARGS__))

#endif
