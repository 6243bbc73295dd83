/* Single precision is ample for the choice of a rule. */
#define SIMD_SINGLE
#include "layer/near.h"

#include "base/memory.h"
#include "base/simd.h"

void SIMD_NAME(least_distances)(const Surface *surface, const double *weight, size_t count,
                                const double *points, double *least) {
    const size_t nodes = surface->sphere->nodes;
    const double unit = surface->top_stretch, *origin = surface->centroid;
    SCOPED Real *rows = SCRATCH_ROWS(Real, nodes, 4);
    for (size_t i = 0; i < nodes; i++) {
        for (size_t k = 0; k < 3; k++)
            rows[4 * i + k] = (Real)((surface->points[k * nodes + i] - origin[k]) / unit);
        rows[4 * i + 3] = (Real)(-weight[i] * unit * unit);
    }
    for (size_t first = 0; first < count; first += LANES) {
        const size_t left = count - first;
        Vec x[3], negated = vec_splat(-INFINITY);
        for (size_t k = 0; k < 3; k++)
            x[k] = vec_load_scaled(points + k * count + first, left, origin[k], 1 / unit);
        for (const Real *row = rows; row < rows + 4 * nodes; row += 4) {
            const Vec a = x[0] - row[0], b = x[1] - row[1], c = x[2] - row[2];
            negated = vec_max(negated, (a * a + b * b + c * c) * row[3]);
        }
        for (size_t lane = 0; lane < LANES && lane < left; lane++) least[first + lane] = -negated[lane];
    }
}
