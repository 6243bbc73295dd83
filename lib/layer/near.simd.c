#include "layer/near.h"

#include "base/simd.h"

double SIMD_NAME(least_square)(size_t count, const double *points, const double *weight, Vec3 point) {
    Vec negated = vec_splat(-INFINITY);
    for (size_t i = 0; i < count; i += LANES) {
        const Vec x = vec_load_some(points + i, count - i) - point.x,
                  y = vec_load_some(points + count + i, count - i) - point.y,
                  z = vec_load_some(points + 2 * count + i, count - i) - point.z;
        negated = vec_max(negated, -(x * x + y * y + z * z) * vec_load_some(weight + i, count - i));
    }
    double least = INFINITY;
    for (size_t lane = 0; lane < LANES; lane++) least = least < -negated[lane] ? least : -negated[lane];
    return least;
}
