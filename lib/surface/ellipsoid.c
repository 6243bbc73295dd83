#include "surface/ellipsoid.h"

#include <math.h>
#include <string.h>

#include "base/dense.h"

/* The modes that are proportional to x, y and z on the unit sphere. */
static const size_t linear_mode[3] = {3, 1, 2};

void rotation_from_angles(const double angles[3], double rotation[9]) {
    const double cz = cos(angles[0]), cy = cos(angles[1]), cx = cos(angles[2]);
    const double sz = sin(angles[0]), sy = sin(angles[1]), sx = sin(angles[2]);
    const double rows[3][3] = {{cz * cy, cz * sy * sx - sz * cx, cz * sy * cx + sz * sx},
                               {sz * cy, sz * sy * sx + cz * cx, sz * sy * cx - cz * sx},
                               {-sy, cy * sx, cy * cx}};
    memcpy(rotation, rows, sizeof rows);
}

void rotation_to_angles(const double rotation[9], double angles[3]) {
    const double cy = hypot(rotation[0], rotation[3]);
    angles[0] = cy > 1e-12 ? atan2(rotation[3], rotation[0]) : 0;
    angles[1] = atan2(-rotation[6], cy);
    /* Taken from Rz^T R, the last angle makes up for any error in the first near gimbal lock. */
    const double cz = cos(angles[0]), sz = sin(angles[0]);
    angles[2] = atan2(sz * rotation[2] - cz * rotation[5], cz * rotation[4] - sz * rotation[1]);
}

void ellipsoid_modes(const Ellipsoid *ellipsoid, size_t mode_count, double *modes) {
    double rotation[9];
    rotation_from_angles(ellipsoid->angles, rotation);
    memset(modes, 0, 3 * mode_count * sizeof *modes);
    for (size_t a = 0; a < 3; a++, modes += mode_count) {
        modes[0] = sqrt(4 * M_PI) * ellipsoid->center[a];
        for (size_t b = 0; b < 3; b++)
            modes[linear_mode[b]] = sqrt(4 * M_PI / 3) * rotation[3 * a + b] * ellipsoid->axes[b];
    }
}

void modes_affine_part(size_t mode_count, const double *modes, double center[3], double matrix[9]) {
    for (size_t a = 0; a < 3; a++, modes += mode_count) {
        center[a] = modes[0] / sqrt(4 * M_PI);
        for (size_t b = 0; b < 3; b++) matrix[3 * a + b] = modes[linear_mode[b]] / sqrt(4 * M_PI / 3);
    }
}

void ellipsoid_moment(const Ellipsoid *ellipsoid, double moment[9]) {
    double rotation[9];
    rotation_from_angles(ellipsoid->angles, rotation);
    for (size_t i = 0; i < 9; i++) {
        moment[i] = 0;
        for (size_t k = 0; k < 3; k++)
            moment[i] += rotation[i / 3 * 3 + k] * rotation[i % 3 * 3 + k] * pow(ellipsoid->axes[k], 2) / 5;
    }
}

void moment_axes(const double moment[9], double axes[3], double directions[9]) {
    dense_eigen3(moment, axes, directions);
    for (size_t k = 0; k < 3; k++, directions += 3) {
        axes[k] = sqrt(5 * fmax(axes[k], 0));
        double largest = 0;
        for (size_t a = 0; a < 3; a++)
            if (fabs(directions[a]) > fabs(largest)) largest = directions[a];
        if (largest < 0) dense_scale(3, -1, directions);
    }
}

double moment_deformation(const double moment[9]) {
    double axes[3], directions[9];
    moment_axes(moment, axes, directions);
    return (axes[0] - axes[2]) / (axes[0] + axes[2]);
}
