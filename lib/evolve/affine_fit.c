#include "evolve/affine_fit.h"

#include "base/dense.h"

enum { UNKNOWNS = 9 };

static Vec3 from_centroid(const Surface *surface, size_t node) {
    return vec3_sub(vec3_at(surface->points, surface->sphere->nodes, node), vec3_from(surface->centroid));
}

void affine_motion(const Surface *surface, const double *velocity, Vec3 spin, double *motion) {
    const size_t nodes = surface->sphere->nodes;
    double matrix[UNKNOWNS][UNKNOWNS] = {0}, fit[UNKNOWNS] = {0};
    for (size_t node = 0; node < nodes; node++) {
        const Vec3 n = vec3_at(surface->normal, nodes, node), r = from_centroid(surface, node);
        const double row[UNKNOWNS] = {n.x,
                                      n.y,
                                      n.z,
                                      r.x * n.x,
                                      r.y * n.y,
                                      r.z * n.z,
                                      r.y * n.x + r.x * n.y,
                                      r.z * n.x + r.x * n.z,
                                      r.z * n.y + r.y * n.z};
        const double side = vec3_dot(vec3_sub(vec3_at(velocity, nodes, node), vec3_cross(spin, r)), n);
        for (size_t a = 0; a < UNKNOWNS; a++) {
            const double weighted = surface->weight[node] * row[a];
            fit[a] += weighted * side;
            for (size_t b = 0; b <= a; b++) matrix[a][b] += weighted * row[b];
        }
    }
    if (!dense_solve_definite(UNKNOWNS, matrix[0], 1, fit)) dense_scale(UNKNOWNS, NAN, fit);
    const double strain[9] = {fit[3], fit[6], fit[7], fit[6], fit[4], fit[8], fit[7], fit[8], fit[5]};
    for (size_t node = 0; node < nodes; node++) {
        const Vec3 n = vec3_at(surface->normal, nodes, node), r = from_centroid(surface, node);
        const Vec3 w = vec3_add(vec3_from(fit), vec3_add(vec3_apply(strain, r), vec3_cross(spin, r)));
        vec3_put(motion, nodes, node,
                 vec3_step(w, vec3_dot(vec3_sub(vec3_at(velocity, nodes, node), w), n), n));
    }
}
