#include "model/necks.h"

#include "base/memory.h"
#include "base/vec3.h"

/* On a saddle a spring stiffens as the POWER of the curvature, once both that and the Gauss curvature are
 * larger than those of the drop's sphere. Any more would starve the bulbs at the ends of a long thread. Only
 * the harmonics up to about SMOOTHING times the degree are kept, since the rest would make the steps stiff.
 * Both are fitted to the two cases of pinch-off in share/doc/accuracy.md, and accuracy.bats holds the first.
 */
static const double POWER = 0.7, SMOOTHING = 0.4;

/* Sets the logarithm of the stiffness, level[nodes], and returns whether it is anywhere above 0. */
static bool saddle_level(const Surface *surface, double *level) {
    const Sphere *sphere = surface->sphere;
    const double radius = surface_radius(surface);
    bool any = false;
    for (size_t i = 0; i < sphere->nodes; i++) {
        const Vec3 form = vec3_at(surface->second_form, sphere->nodes, i);
        const double saddle = form.y * form.y - form.x * form.z;
        level[i] = 0;
        if (saddle <= 0 || surface->curvature[i] <= 0) continue;
        const double area = surface->jacobian[i] * sphere->sin_theta[i / sphere->longitudes];
        const double depth = pow(saddle * pow(radius / area, 2), 2);
        level[i] = POWER * log1p(pow(surface->curvature[i] * radius / 2, 4)) / 4 * depth / (1 + depth);
        any = true;
    }
    return any;
}

/* The product of the gradients of the level and of the position, on the parameter sphere. */
static void add_slide(const Surface *surface, double strength, const double *level_modes, double *motion) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes, theta = JET_THETA * nodes, phi = JET_PHI * nodes;
    SCOPED double *level = SCRATCH_ROWS(double, JET_FIRST_ORDER, nodes),
                  *x = SCRATCH_ROWS(double, JET_FIRST_ORDER, nodes);
    sphere_jet(sphere, level_modes, JET_FIRST_ORDER, level);
    for (size_t k = 0; k < 3; k++) {
        sphere_jet(sphere, surface->modes + k * sphere->modes, JET_FIRST_ORDER, x);
        for (size_t i = 0; i < nodes; i++) {
            const double sine = sphere->sin_theta[i / sphere->longitudes];
            motion[k * nodes + i] +=
                strength * (level[theta + i] * x[theta + i] + level[phi + i] * x[phi + i] / (sine * sine));
        }
    }
}

void necks_add_slide(const Surface *surface, double strength, double *motion) {
    const Sphere *sphere = surface->sphere;
    SCOPED double *level = SCRATCH(double, sphere->nodes), *modes = SCRATCH(double, sphere->modes);
    if (!saddle_level(surface, level)) return;
    sphere_analyze(sphere, 1, level, modes);
    for (int n = 1; n <= sphere->degree; n++) {
        const double kept = exp(-n * (n + 1) / pow(SMOOTHING * sphere->degree, 2));
        for (size_t i = mode_count(n - 1); i < mode_count(n); i++) modes[i] *= kept;
    }
    add_slide(surface, strength, modes, motion);
}
