#include "model/tangential.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/affine_fit.h"
#include "model/passive.h"

/* The speed at which the fluid slips past the grid, in the root mean square, over the drop's radius. */
static double slip_rate(const Surface *surface, const double *velocity, const double *motion) {
    const size_t nodes = surface->sphere->nodes;
    double sum = 0;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 slip = vec3_sub(vec3_at(velocity, nodes, i), vec3_at(motion, nodes, i));
        sum += surface->weight[i] * vec3_dot(slip, slip);
    }
    return sqrt(4 * M_PI * sum) / surface->area;
}

/* Slides the nodes so as to damp degree n of x at the slip rate times n^2 / 2p. That is half the rate at
 * which the slip carries the shortest wave, so it asks for no shorter time step. */
static void add_relaxation(const Surface *surface, const double *velocity, double *motion) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    const double rate = slip_rate(surface, velocity, motion) / (2 * sphere->degree);
    double *modes = NEW(double, 3 * sphere->modes), *pull = SCRATCH(double, 3 * nodes);
    for (size_t start = 0; start < 3 * sphere->modes; start += sphere->modes)
        for (int n = 2; n <= sphere->degree; n++)
            for (size_t i = start + mode_count(n - 1); i < start + mode_count(n); i++)
                modes[i] = -rate * n * n * surface->modes[i];
    sphere_synthesize(sphere, 3, modes, pull);
#pragma omp simd
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 along = vec3_tangential(vec3_at(pull, nodes, i), vec3_at(surface->normal, nodes, i));
        vec3_put(motion, nodes, i, vec3_add(vec3_at(motion, nodes, i), along));
    }
    free(pull);
    free(modes);
}

void grid_velocity(Tangential kind, const Surface *surface, const double *velocity, double *motion) {
    switch (kind) {
    case TANGENTIAL_AFFINE:
        affine_motion(surface, velocity, (Vec3){0}, motion);
        add_relaxation(surface, velocity, motion);
        break;
    case TANGENTIAL_MATERIAL:
        memcpy(motion, velocity, 3 * surface->sphere->nodes * sizeof *motion);
        break;
    case TANGENTIAL_PASSIVE:
        passive_velocity(surface, velocity, motion);
        break;
    }
}
