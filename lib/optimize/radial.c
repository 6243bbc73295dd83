#include "optimize/radial.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "surface/ellipsoid.h"

/* A new array: e[3][nodes]. */
static double *outward_field(const Sphere *sphere, const double *base) {
    double center[3], matrix[9];
    modes_affine_part(sphere->modes, base, center, matrix);
    const double radius = dense_norm(9, matrix) / sqrt(3);
    double *modes = NEW(double, 3 * sphere->modes), *field = SCRATCH(double, 3 * sphere->nodes);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 1; i < mode_count(1); i++)
            modes[k * sphere->modes + i] = base[k * sphere->modes + i] / radius;
    sphere_synthesize(sphere, 3, modes, field);
    free(modes);
    return field;
}

static void smooth(int degree, const double *from, double *to) {
    for (int n = 0; n < degree; n++)
        for (int m = -n; m <= n; m++) to[mode_index(n, m)] = from[mode_index(n, m)] / (1 + n);
}

void radial_modes(const Sphere *sphere, const double *base, const double *control, double *modes) {
    double *field = outward_field(sphere, base), *height = SCRATCH(double, sphere->nodes);
    memset(modes, 0, sphere->modes * sizeof *modes);
    smooth(sphere->degree, control, modes);
    sphere_synthesize(sphere, 1, modes, height);
    for (size_t i = 0; i < 3 * sphere->nodes; i++) field[i] *= height[i % sphere->nodes];
    sphere_analyze(sphere, 3, field, modes);
    dense_add(3 * sphere->modes, 1, base, modes);
    free(height);
    free(field);
}

void radial_gradient(const Surface *surface, const double *base, const double *shape, double *gradient) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    double *field = outward_field(sphere, base), *modes = SCRATCH(double, sphere->modes);
    for (size_t i = 0; i < nodes; i++)
        field[i] = shape[i] * surface->jacobian[i] *
                   vec3_dot(vec3_at(field, nodes, i), vec3_at(surface->normal, nodes, i));
    sphere_analyze(sphere, 1, field, modes);
    smooth(sphere->degree, modes, gradient);
    free(modes);
    free(field);
}
