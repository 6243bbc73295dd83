#include "surface/extent.h"

#include "surface/ellipsoid.h"
#include "surface/nearest.h"

/* By Newton's method from the furthest node. */
Patch surface_furthest(const Surface *surface, Vec3 direction) {
    const size_t nodes = surface->sphere->nodes;
    size_t furthest = 0;
    for (size_t i = 1; i < nodes; i++)
        if (vec3_dot(vec3_sub(vec3_at(surface->points, nodes, i), vec3_at(surface->points, nodes, furthest)),
                     direction) > 0)
            furthest = i;
    Patch patch = surface_node_patch(surface, furthest);
    double longest = 0.5;
    for (int iteration = 0; iteration < 30; iteration++) {
        const double slope[2] = {-vec3_dot(patch.tangent[0], direction),
                                 -vec3_dot(patch.tangent[1], direction)};
        double offset[2];
        patch_newton_step(slope, patch.bending, longest, offset);
        if (hypot(offset[0], offset[1]) < 1e-7) break;
        const Patch trial = surface_patch_beside(surface, &patch, offset);
        if (vec3_dot(trial.point, direction) > vec3_dot(patch.point, direction))
            patch = trial;
        else
            longest = hypot(offset[0], offset[1]) / 4;
    }
    return patch;
}

/* Between the nodes it may rise by its second derivative times half the squared half-diagonal of a cell,
 * which is here taken twice. */
double surface_reach_along(const Surface *surface, Vec3 direction) {
    const size_t nodes = surface->sphere->nodes;
    double most = -INFINITY;
#pragma omp simd reduction(max : most)
    for (size_t i = 0; i < nodes; i++) {
        const double height = vec3_dot(vec3_at(surface->points, nodes, i), direction);
        most = most > height ? most : height;
    }
    const double between = surface->top_stretch * pow(M_PI / (double)surface->sphere->rings, 2) / 2;
    return fmin(surface->reach, most - vec3_dot(vec3_from(surface->centroid), direction) + between);
}

void surface_half_lengths(const Surface *surface, double half_lengths[3]) {
    double directions[9];
    moment_axes(surface->moment, half_lengths, directions);
    for (size_t k = 0; k < 3; k++) {
        const Vec3 direction = vec3_from(directions + 3 * k);
        half_lengths[k] = (vec3_dot(surface_furthest(surface, direction).point, direction) -
                           vec3_dot(surface_furthest(surface, vec3_scale(-1, direction)).point, direction)) /
                          2;
    }
}

double surface_deformation(const Surface *surface) {
    double half[3];
    surface_half_lengths(surface, half);
    const double longest = fmax(half[0], fmax(half[1], half[2])),
                 shortest = fmin(half[0], fmin(half[1], half[2]));
    return (longest - shortest) / (longest + shortest);
}
