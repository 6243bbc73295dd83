#include "surface/neck.h"

#include "surface/nearest.h"

/* The larger principal curvature, from half their sum and their product; 0 unless they differ in sign. */
static double saddle_bend(double mean, double product) {
    return product < 0 ? mean + sqrt(mean * mean - product) : 0;
}

static double patch_bend(const Patch *patch) {
    return saddle_bend(patch_mean_curvature(patch), patch_gauss_curvature(patch));
}

static double node_bend(const Surface *surface, size_t node) {
    const size_t nodes = surface->sphere->nodes;
    const Vec3 form = vec3_at(surface->second_form, nodes, node);
    const double element =
        surface->jacobian[node] * surface->sphere->sin_theta[node / surface->sphere->longitudes];
    return saddle_bend(surface->curvature[node] / 2,
                       (form.x * form.z - form.y * form.y) / (element * element));
}

/* Walks to the sharpest bend nearby, in steps that halve whenever no neighbour is sharper. */
static Patch sharpest_beside(const Surface *surface, Patch patch) {
    enum { MOST_MOVES = 60 };
    double step = M_PI / (double)surface->sphere->rings / 2;
    for (int move = 0; move < MOST_MOVES && step > 1e-3; move++) {
        Patch best = patch;
        for (int way = 0; way < 4; way++) {
            const Patch trial = surface_patch_beside(
                surface, &patch, (double[]){step * cos(way * M_PI / 2), step * sin(way * M_PI / 2)});
            if (patch_bend(&trial) > patch_bend(&best)) best = trial;
        }
        if (patch_bend(&best) == patch_bend(&patch)) step /= 2;
        patch = best;
    }
    return patch;
}

/* Half the distance to the wall that faces the patch from within, if that is about where its bend would put
 * it. */
static double tube_radius(const Surface *surface, const Patch *patch) {
    const double radius = 1 / patch_bend(patch);
    const Vec3 across = vec3_step(patch->point, -2 * radius, patch->normal);
    Patch wall = surface_node_patch(surface, surface_nearest_node(surface, across, &(double){0}));
    const double miss = fabs(surface_nearest(surface, across, &wall).distance);
    return miss < radius && vec3_dot(wall.normal, patch->normal) < -0.5
               ? vec3_norm(vec3_sub(wall.point, patch->point)) / 2
               : INFINITY;
}

double surface_neck(const Surface *surface, double widest) {
    size_t sharpest = 0;
    double bend = 0;
    for (size_t node = 0; node < surface->sphere->nodes; node++) {
        if (node_bend(surface, node) <= bend) continue;
        bend = node_bend(surface, node);
        sharpest = node;
    }
    if (bend * widest < 1) return INFINITY;
    const Patch patch = sharpest_beside(surface, surface_node_patch(surface, sharpest));
    return patch_bend(&patch) > 0 ? tube_radius(surface, &patch) : INFINITY;
}
