/* The shape control: x = base + height outward. The height is the sum of z(l, m) Y(l, m) / (1 + l) over l
 * below the case's degree, and the z are the controls.
 *
 * The outward field is the degree-1 part of the base over its mean radius, so it points away from the centre
 * and x stays within the surface's degree. The factor 1 / (1 + l) makes steepest descent in z a smoothing
 * descent in the height, which offsets the cost's stiffness at high degree.
 *
 * Degree 2 acts as the pure strain that moves a sphere's surface by as much. Ellipsoids then need no higher
 * harmonics, and the series of a nearly ellipsoidal drop converges far sooner. */
#include "optimize/control.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "surface/ellipsoid.h"

/* A new array: [3][nodes]. */
static double *outward_field(const Sphere *sphere, const double *base) {
    double center[3], matrix[9];
    modes_affine_part(sphere->modes, base, center, matrix);
    const double radius = dense_norm(9, matrix) / sqrt(3);
    SCOPED double *modes = NEW(double, 3 * sphere->modes);
    double *field = SCRATCH(double, 3 * sphere->nodes);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 1; i < mode_count(1); i++)
            modes[k * sphere->modes + i] = base[k * sphere->modes + i] / radius;
    sphere_synthesize(sphere, 3, modes, field);
    return field;
}

/* The controls fall into two parts: degree 2, which is the strain, and the rest. */
static void smooth(int degree, bool strain, const double *from, double *to) {
    for (int l = 0; l < degree; l++)
        for (int m = -l; m <= l && (l == 2) == strain; m++)
            to[mode_index(l, m)] = from[mode_index(l, m)] / (1 + l);
}

/* Of a radial displacement of degree 2, the part of degree 1 is two fifths of the strain. */
static void keep_strain(const Sphere *sphere, double *modes) {
    for (size_t i = 0; i < 3 * sphere->modes; i++) modes[i] *= i % sphere->modes < mode_count(1) ? 2.5 : 0;
}

static void set_drop(const Sphere *sphere, int degree, const double *base, const double *control,
                     double *modes) {
    const size_t nodes = sphere->nodes;
    SCOPED double *outward = outward_field(sphere, base), *part = SCRATCH(double, 3 * sphere->modes);
    SCOPED double *height = SCRATCH(double, nodes), *shift = SCRATCH(double, 3 * nodes);
    memcpy(modes, base, 3 * sphere->modes * sizeof *modes);
    for (int strain = 0; strain < 2; strain++) {
        memset(part, 0, sphere->modes * sizeof *part);
        smooth(degree, strain, control, part);
        sphere_synthesize(sphere, 1, part, height);
        for (size_t i = 0; i < 3 * nodes; i++) shift[i] = outward[i] * height[i % nodes];
        sphere_analyze(sphere, 3, shift, part);
        if (strain) keep_strain(sphere, part);
        dense_add(3 * sphere->modes, 1, part, modes);
    }
}

static void drop_gradient(const Sphere *sphere, int degree, const double *base, const double *mode_gradient,
                          double *gradient) {
    const size_t nodes = sphere->nodes;
    SCOPED double *outward = outward_field(sphere, base), *part = SCRATCH(double, 3 * sphere->modes);
    SCOPED double *force = SCRATCH(double, 3 * nodes);
    for (int strain = 0; strain < 2; strain++) {
        memcpy(part, mode_gradient, 3 * sphere->modes * sizeof *part);
        if (strain) keep_strain(sphere, part);
        sphere_synthesize(sphere, 3, part, force);
        for (size_t i = 0; i < nodes; i++)
            force[i] = vec3_dot(vec3_at(force, nodes, i), vec3_at(outward, nodes, i));
        sphere_analyze(sphere, 1, force, part);
        smooth(degree, strain, part, gradient);
    }
}

static size_t controls_of_a_drop(const Problem *problem) {
    return mode_count(problem->resolution.degree - 1);
}

static size_t radial_count(const Problem *problem) {
    return problem->drops * controls_of_a_drop(problem);
}

static char *radial_name(const Problem *problem, size_t index) {
    const size_t each = controls_of_a_drop(problem);
    return memory_format("%s.mode[%zu]", problem->names[index / each], index % each);
}

static void radial_apply(const Subject *subject, const double *value) {
    const size_t size = 3 * subject->sphere->modes, each = controls_of_a_drop(subject->problem);
    for (size_t drop = 0; drop < subject->problem->drops; drop++)
        set_drop(subject->sphere, subject->problem->resolution.degree, subject->base + size * drop,
                 value + each * drop, subject->modes + size * drop);
}

static void radial_gradient(const Subject *subject, const double *value, const Derivatives *derivatives,
                            double *gradient) {
    (void)value;
    const size_t size = 3 * subject->sphere->modes, each = controls_of_a_drop(subject->problem);
    for (size_t drop = 0; drop < subject->problem->drops; drop++)
        drop_gradient(subject->sphere, subject->problem->resolution.degree, subject->base + size * drop,
                      derivatives->by_mode + size * drop, gradient + each * drop);
}

static void radial_scale(const Problem *problem, const Surface *surfaces, double *scale) {
    for (size_t i = 0; i < radial_count(problem); i++)
        scale[i] = surface_radius(&surfaces[i / controls_of_a_drop(problem)]);
}

static double radial_longest_step(double norm) {
    (void)norm;
    return 1;
}

const Control radial_control = {radial_count,
                                radial_name,
                                NULL,
                                radial_apply,
                                radial_gradient,
                                radial_scale,
                                radial_longest_step,
                                .moves_surfaces = control_always,
                                .checked_by_bumps = true};
