#include "domain/planes/image.h"

enum { COMPONENTS = 3 };
#include "layer/loops/pairs.h"
#include "layer/loops/polar.h"

SIMD_INLINE void accumulate(LayerQuantity quantity, Pair pair, Vec *sum) {
    const Vec *r = pair.r, *f = pair.strength, *normal = pair.normal;
    const Vec inverse2 = pair.inverse * pair.inverse, weighted = pair.weight * pair.inverse,
              h = pair.height - r[2];
    const Vec along = vec_dot(r, f) * inverse2, dipole = h * along;
    const Vec radial = 3.0F * dipole - f[2]; /* grad phi = 2 (radial r - h f) / r^3 */
    const Vec twice_z = 2.0F * pair.height * inverse2;
    if (quantity == LAYER_VALUE) {
        const Vec of_f = weighted * (twice_z * h - 1.0F), of_r = weighted * (along + twice_z * radial);
        UNROLL for (size_t k = 0; k < 3; k++) sum[k] += of_f * f[k] - of_r * r[k];
        sum[2] += 2.0F * weighted * (f[2] - dipole);
    } else if (quantity == LAYER_FLUX) {
        const Vec facing = vec_dot(r, normal), size = weighted * inverse2;
        const Vec of_r =
            size * (twice_z * (h * vec_dot(f, normal) - facing * (radial + 2.0F * dipole)) - along * facing);
        const Vec of_f = size * twice_z * h * facing, of_normal = 2.0F * size * h * dipole;
        UNROLL for (size_t k = 0; k < 3; k++) sum[k] += of_r * r[k] + of_f * f[k] + of_normal * normal[k];
    } else {
        sum[0] -= weighted * (along + 2.0F * inverse2 * (radial * r[2] - h * f[2]));
    }
}

const Loops SIMD_NAME(image_loops) = {.pairs = sum_pairs, .polar = sum_polar};
