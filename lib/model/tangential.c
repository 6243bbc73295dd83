#include "model/tangential.h"

#include <stdlib.h>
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

/* The pull on the shortest wave is half the rate at which the slip carries that, so it asks for no shorter
 * step. That is too weak where the tip of a thread pulls back, and the grid collapses there. So
 * error-controlled steps, which it cannot make unstable, pull harder on a slender drop: by up to MOST_PULL
 * times, and up to CAPILLARY_PULL times as fast as surface tension damps that wave. Half of it applies when
 * the thickness 3 V / A falls short of the radius by HALF_SLENDER. Among other drops that takes an aspect of
 * 3, since a hard pull also undoes the crowding of the nodes at a film. All are fitted to the errors of
 * retraction.ini, supercritical.ini and collision.ini, and a_thread_pulls_back holds them, in
 * test_adaptive.c.
 */
static const double MOST_PULL = 80, CAPILLARY_PULL = 4, HALF_SLENDER = 0.01, HALF_SLENDER_AMONG_OTHERS = 0.15;

static double pull_strength(const Problem *problem, const Fluid *fluid, const Surface *surface, double slip) {
    const double degree = surface->sphere->degree, gentle = slip / (2 * degree);
    if (problem->time.fixed || gentle == 0) return gentle;
    const double thickness = 3 * surface->volume / surface->area;
    const double capillary =
        CAPILLARY_PULL / (2 * (1 + fluid->viscosity_ratio) * fluid->capillary * thickness * degree);
    const double slender = pow(1 - thickness / surface_radius(surface), 2);
    return gentle +
           slender /
               (slender + pow(problem_has_gaps(problem) ? HALF_SLENDER_AMONG_OTHERS : HALF_SLENDER, 2)) /
               (1 / (MOST_PULL * gentle) + 1 / capillary);
}

/* Slides the nodes so as to damp degree n >= 2 of x[3][modes] at the strength times n^2. */
static void add_pull(const Surface *surface, double strength, const double *x, double *motion) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    double *modes = NEW(double, 3 * sphere->modes), *pull = SCRATCH(double, 3 * nodes);
    for (size_t start = 0; start < 3 * sphere->modes; start += sphere->modes)
        for (int n = 2; n <= sphere->degree; n++)
            for (size_t i = start + mode_count(n - 1); i < start + mode_count(n); i++)
                modes[i] = -strength * n * n * x[i];
    sphere_synthesize(sphere, 3, modes, pull);
#pragma omp simd
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 along = vec3_tangential(vec3_at(pull, nodes, i), vec3_at(surface->normal, nodes, i));
        vec3_put(motion, nodes, i, vec3_add(vec3_at(motion, nodes, i), along));
    }
    free(pull);
    free(modes);
}

static void without_pull(Tangential kind, const Surface *surface, const double *velocity, double *motion) {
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
    without_pull(problem->tangential, surface, velocity, motion);
    if (problem->tangential != TANGENTIAL_AFFINE) return 0;
    const size_t nodes = surface->sphere->nodes;
    const double slip = slip_rate(surface, velocity, motion),
                 strength = pull_strength(problem, &problem->fluids[drop], surface, slip);
    for (size_t i = 0; vec3_dot(shift, shift) > 0 && i < nodes; i++)
        vec3_put(motion, nodes, i,
                 vec3_step(vec3_at(motion, nodes, i), slip,
                           vec3_tangential(shift, vec3_at(surface->normal, nodes, i))));
    add_pull(surface, strength, surface->modes, motion);
    if (!problem->time.fixed) necks_add_slide(surface, strength, motion);
    return strength;
}

void grid_velocity_change(Tangential kind, const Surface *surface, const double *velocity, double strength,
                          const double *shift, double *motion) {
    without_pull(kind, surface, velocity, motion);
    if (strength > 0) add_pull(surface, strength, shift, motion);
}
