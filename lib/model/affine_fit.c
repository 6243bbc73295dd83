#include "model/affine_fit.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

/* U, then the diagonal of E, then its entries yz, zx and xy. */
enum { AFFINE_TERMS = 9 };

static void fit_affine(const Surface *surface, const double *velocity, Vec3 spin, double fit[AFFINE_TERMS]) {
    enum { ROWS = AFFINE_TERMS + 1 };
    const size_t nodes = surface->sphere->nodes;
    double *rows = SCRATCH_ROWS(double, ROWS, nodes), gram[ROWS][ROWS], matrix[AFFINE_TERMS][AFFINE_TERMS];
#pragma omp simd
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 n = vec3_scale(sqrt(surface->weight[i]), vec3_at(surface->normal, nodes, i));
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), vec3_from(surface->centroid));
        vec3_put(rows, nodes, i, n);
        vec3_put(rows + 3 * nodes, nodes, i, (Vec3){n.x * r.x, n.y * r.y, n.z * r.z});
        vec3_put(rows + 6 * nodes, nodes, i,
                 (Vec3){n.y * r.z + n.z * r.y, n.z * r.x + n.x * r.z, n.x * r.y + n.y * r.x});
        rows[AFFINE_TERMS * nodes + i] =
            vec3_dot(n, vec3_sub(vec3_at(velocity, nodes, i), vec3_cross(spin, r)));
    }
    dense_gram(ROWS, nodes, rows, &gram[0][0]);
    free(rows);
    for (size_t row = 0; row < AFFINE_TERMS; row++) memcpy(matrix[row], gram[row], sizeof matrix[row]);
    memcpy(fit, gram[AFFINE_TERMS], sizeof matrix[0]);
    /* Any w is right, so a surface too degenerate to fit can do without. */
    if (!dense_solve_definite(AFFINE_TERMS, &matrix[0][0], 1, fit)) memset(fit, 0, sizeof matrix[0]);
}

void affine_motion(const Surface *surface, const double *velocity, Vec3 spin, double *motion) {
    const size_t nodes = surface->sphere->nodes;
    double fit[AFFINE_TERMS];
    fit_affine(surface, velocity, spin, fit);
    const double gradient[3][3] = {{fit[3], fit[8] - spin.z, fit[7] + spin.y},
                                   {fit[8] + spin.z, fit[4], fit[6] - spin.x},
                                   {fit[7] - spin.y, fit[6] + spin.x, fit[5]}};
#pragma omp simd
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), vec3_from(surface->centroid));
        const Vec3 w = vec3_add(vec3_from(fit), vec3_apply((const double *)gradient, r));
        const Vec3 n = vec3_at(surface->normal, nodes, i);
        vec3_put(motion, nodes, i, vec3_step(w, vec3_dot(vec3_sub(vec3_at(velocity, nodes, i), w), n), n));
    }
}
