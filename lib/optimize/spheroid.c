/* The spheroid control: for each drop a radius, an aspect and three Euler angles. They give the ellipsoid
 * with the axes (1, 1, aspect) times that radius, about its first centre. */
#include "optimize/control.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "surface/ellipsoid.h"

enum { SPHEROID_CONTROLS = 5 };

/* The controls of the surface base[3][mode_count], whichever of its axes is the odd one. False when the
 * surface is not a spheroid. */
static bool recognize(size_t mode_count, const double *base, double control[SPHEROID_CONTROLS]) {
    const double tolerance = 1e-9;
    double center[3], matrix[9], length[3], rotation[9], rest = 0;
    modes_affine_part(mode_count, base, center, matrix);
    for (size_t k = 0; k < 3; k++) {
        length[k] = vec3_norm(vec3_at(matrix, 3, k));
        rest += dense_norm(mode_count - 4, base + k * mode_count + 4);
    }
    for (size_t k = 0; k < 3; k++)
        rest += fabs(vec3_dot(vec3_at(matrix, 3, k), vec3_at(matrix, 3, (k + 1) % 3))) / length[k];
    /* A cyclic shift of the axes, which is a rotation, brings the odd one last. */
    for (size_t shift = 0; shift < 3 && rest <= tolerance * length[0]; shift++) {
        if (fabs(length[shift] - length[(shift + 1) % 3]) > tolerance * length[shift]) continue;
        for (size_t k = 0; k < 3; k++)
            vec3_put(rotation, 3, k,
                     vec3_scale(1 / length[(shift + k) % 3], vec3_at(matrix, 3, (shift + k) % 3)));
        control[0] = length[shift];
        control[1] = length[(shift + 2) % 3] / length[shift];
        rotation_to_angles(rotation, control + 2);
        return true;
    }
    return false;
}

static void set_drop(size_t mode_count, const double *base, const double control[SPHEROID_CONTROLS],
                     double *modes) {
    Ellipsoid spheroid = {.axes = {control[0], control[0], control[0] * control[1]},
                          .angles = {control[2], control[3], control[4]}};
    double matrix[9];
    modes_affine_part(mode_count, base, spheroid.center, matrix);
    ellipsoid_modes(&spheroid, mode_count, modes);
}

static void drop_gradient(size_t mode_count, const double control[SPHEROID_CONTROLS],
                          const double *mode_gradient, double gradient[SPHEROID_CONTROLS]) {
    const double lengths[3] = {control[0], control[0], control[0] * control[1]};
    double rotation[9], center[3], matrix[9], along[3];
    rotation_from_angles(control + 2, rotation);
    modes_affine_part(mode_count, mode_gradient, center, matrix);
    /* Column k of that matrix, times 4 pi / 3, is the gradient in the tip of semi-axis k. */
    Vec3 torque = {0};
    for (size_t k = 0; k < 3; k++) {
        const Vec3 axis = vec3_at(rotation, 3, k), force = vec3_scale(4 * M_PI / 3, vec3_at(matrix, 3, k));
        along[k] = vec3_dot(force, axis);
        torque = vec3_step(torque, lengths[k], vec3_cross(axis, force));
    }
    gradient[0] = along[0] + along[1] + control[1] * along[2];
    gradient[1] = control[0] * along[2];
    /* Each angle turns about its own axis, as the rotations applied after it have carried that. */
    gradient[2] = torque.z;
    gradient[3] = torque.y * cos(control[2]) - torque.x * sin(control[2]);
    gradient[4] = vec3_dot(torque, vec3_at(rotation, 3, 0));
}

static size_t spheroid_count(const Problem *problem) {
    return problem->drops * SPHEROID_CONTROLS;
}

static char *spheroid_name(const Problem *problem, size_t index) {
    static const char *const names[SPHEROID_CONTROLS] = {"radius", "aspect", "angle_z", "angle_y", "angle_x"};
    return memory_format("%s.%s", problem->names[index / SPHEROID_CONTROLS],
                         names[index % SPHEROID_CONTROLS]);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the table sets the types
static Status spheroid_start(const Subject *subject, double *value, double *lower, double *upper) {
    (void)lower, (void)upper;
    const size_t modes = subject->sphere->modes;
    for (size_t drop = 0; drop < subject->problem->drops; drop++)
        if (!recognize(modes, subject->base + 3 * modes * drop, value + SPHEROID_CONTROLS * drop))
            return FAIL(STATUS_BAD_INPUT,
                        "optimize.control = spheroid, but drop '%s' is not one: make two of its axes equal, "
                        "or use control = shape",
                        subject->problem->names[drop]);
    return STATUS_OK;
}

static void spheroid_apply(const Subject *subject, const double *value) {
    const size_t modes = subject->sphere->modes;
    for (size_t drop = 0; drop < subject->problem->drops; drop++)
        set_drop(modes, subject->base + 3 * modes * drop, value + SPHEROID_CONTROLS * drop,
                 subject->modes + 3 * modes * drop);
}

static void spheroid_gradient(const Subject *subject, const double *value, const Derivatives *derivatives,
                              double *gradient) {
    const size_t modes = subject->sphere->modes;
    for (size_t drop = 0; drop < subject->problem->drops; drop++)
        drop_gradient(modes, value + SPHEROID_CONTROLS * drop, derivatives->by_mode + 3 * modes * drop,
                      gradient + SPHEROID_CONTROLS * drop);
}

static void spheroid_scale(const Problem *problem, const Surface *surfaces, double *scale) {
    for (size_t i = 0; i < spheroid_count(problem); i++)
        scale[i] = i % SPHEROID_CONTROLS == 0 ? surface_radius(&surfaces[i / SPHEROID_CONTROLS]) : 1;
}

static double spheroid_longest_step(double norm) {
    (void)norm;
    return 0.25;
}

const Control spheroid_control = {
    spheroid_count,    spheroid_name,  spheroid_start,        spheroid_apply,
    spheroid_gradient, spheroid_scale, spheroid_longest_step, .moves_surfaces = control_always};
