#include "evolve/tangential.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "evolve/affine_fit.h"
#include "evolve/passive.h"

static void add_relaxation(const Surface *surface, double *motion) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    double *modes = DUPLICATE(double, surface->modes, 3 * sphere->modes), *pull = SCRATCH(double, 3 * nodes);
    const double rate = getenv("RX") ? atof(getenv("RX")) : 0, pw = getenv("RP") ? atof(getenv("RP")) : 0;
    for (size_t k = 0; k < 3; k++)
        for (int n = 0; n <= sphere->degree; n++)
            for (int m = -n; m <= n; m++)
                modes[k * sphere->modes + mode_index(n, m)] *=
                    n < 2 ? 0 : -rate * pow((double)n / sphere->degree, pw);
    sphere_synthesize(sphere, 3, modes, pull);
    for (size_t i = 0; i < nodes; i++)
        vec3_put(motion, nodes, i,
                 vec3_add(vec3_at(motion, nodes, i),
                          vec3_tangential(vec3_at(pull, nodes, i), vec3_at(surface->normal, nodes, i))));
    free(pull);
    free(modes);
}

void grid_velocity(Tangential kind, const Surface *surface, const double *velocity, double *motion) {
    switch (kind) {
    case TANGENTIAL_AFFINE:
        affine_motion(surface, velocity, (Vec3){0}, motion);
        add_relaxation(surface, motion);
        break;
    case TANGENTIAL_MATERIAL:
        memcpy(motion, velocity, 3 * surface->sphere->nodes * sizeof *motion);
        break;
    case TANGENTIAL_PASSIVE:
        passive_velocity(surface, velocity, motion);
        break;
    }
}
