#include "model/tangential.h"

#include <string.h>

#include "base/memory.h"
#include "model/affine_fit.h"
#include "model/necks.h"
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

/* The relaxation must outrun what distorts the grid. The slip does, and at half the rate at which that
 * carries the shortest wave the relaxation asks for no shorter step. So does surface tension, where it draws
 * in the tips of a drop that is far from round. Error-controlled steps, which cannot become unstable,
 * therefore add PER_ASPHERICITY times 1 - sphericity times the rate at which tension damps that wave, but at
 * most MOST_GAIN times the slip's part. Both are fitted to the errors and solves of retraction.ini,
 * supercritical.ini and collision.ini, and a_thread_pulls_back holds them, in test_adaptive.c. */
static const double PER_ASPHERICITY = 12, MOST_GAIN = 80;

static double relaxation_rate(const Problem *problem, const Fluid *fluid, const Surface *surface,
                              double slip) {
    const double degree = surface->sphere->degree, by_slip = slip / (2 * degree);
    if (problem->time.fixed || by_slip == 0) return by_slip;
    const double thickness = 3 * surface->volume / surface->area,
                 sphericity = fmin(thickness / surface_radius(surface), 1);
    const double by_tension = PER_ASPHERICITY * (1 - sphericity) /
                              (2 * (1 + fluid->viscosity_ratio) * fluid->capillary * thickness * degree);
    return by_slip + 1 / (1 / (MOST_GAIN * by_slip) + 1 / by_tension);
}

/* Slides the nodes so as to damp degree n >= 2 of x[3][modes] at the strength times n^2. */
static void add_relaxation(const Surface *surface, double strength, const double *x, double *motion) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    SCOPED double *modes = NEW(double, 3 * sphere->modes), *drift = SCRATCH(double, 3 * nodes);
    for (size_t start = 0; start < 3 * sphere->modes; start += sphere->modes)
        for (int n = 2; n <= sphere->degree; n++)
            for (size_t i = start + mode_count(n - 1); i < start + mode_count(n); i++)
                modes[i] = -strength * n * n * x[i];
    sphere_synthesize(sphere, 3, modes, drift);
#pragma omp simd
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 along = vec3_tangential(vec3_at(drift, nodes, i), vec3_at(surface->normal, nodes, i));
        vec3_put(motion, nodes, i, vec3_add(vec3_at(motion, nodes, i), along));
    }
}

static void without_relaxation(Tangential kind, const Surface *surface, const double *velocity,
                               double *motion) {
    switch (kind) {
    case TANGENTIAL_AFFINE:
        affine_motion(surface, velocity, (Vec3){0}, motion);
        break;
    case TANGENTIAL_MATERIAL:
        memcpy(motion, velocity, 3 * surface->sphere->nodes * sizeof *motion);
        break;
    case TANGENTIAL_PASSIVE:
        passive_velocity(surface, velocity, motion);
        break;
    }
}

double grid_velocity(const Problem *problem, size_t drop, const Surface *surface, Vec3 shift,
                     const double *velocity, double *motion) {
    without_relaxation(problem->tangential, surface, velocity, motion);
    if (problem->tangential != TANGENTIAL_AFFINE) return 0;
    const size_t nodes = surface->sphere->nodes;
    const double slip = slip_rate(surface, velocity, motion),
                 strength = relaxation_rate(problem, &problem->fluids[drop], surface, slip);
    for (size_t i = 0; vec3_dot(shift, shift) > 0 && i < nodes; i++)
        vec3_put(motion, nodes, i,
                 vec3_step(vec3_at(motion, nodes, i), slip,
                           vec3_tangential(shift, vec3_at(surface->normal, nodes, i))));
    add_relaxation(surface, strength, surface->modes, motion);
    if (!problem->time.fixed) necks_add_slide(surface, strength, motion);
    return strength;
}

void grid_velocity_change(Tangential kind, const Surface *surface, const double *velocity, double strength,
                          const double *shift, double *motion) {
    without_relaxation(kind, surface, velocity, motion);
    if (strength > 0) add_relaxation(surface, strength, shift, motion);
}
