/* Ellipsoids, as initial shapes, as targets, and as summaries of other shapes. */
#ifndef SURFACE_ELLIPSOID_H
#define SURFACE_ELLIPSOID_H

#include <stddef.h>

/* x = center + Rz(angles[0]) Ry(angles[1]) Rx(angles[2]) diag(axes) s, for s on the unit sphere. */
typedef struct {
    double center[3], axes[3], angles[3];
} Ellipsoid;

/* Row-major Rz Ry Rx, and its inverse map. */
void rotation_from_angles(const double angles[3], double rotation[9]);
void rotation_to_angles(const double rotation[9], double angles[3]);

/* modes[3][mode_count] of the ellipsoid. */
void ellipsoid_modes(const Ellipsoid *ellipsoid, size_t mode_count, double *modes);

/* The part x = center + matrix s of any surface's modes[3][mode_count]. */
void modes_affine_part(size_t mode_count, const double *modes, double center[3], double matrix[9]);

/* R diag(axes^2 / 5) R^T */
void ellipsoid_moment(const Ellipsoid *ellipsoid, double moment[9]);

/* The semi-axes sqrt(5 eig M) of the ellipsoid with this moment, longest first, and their unit
 * directions as rows, each with its largest component positive. */
void moment_axes(const double moment[9], double axes[3], double directions[9]);

/* Taylor's D = (L - B) / (L + B), from the longest and shortest of those axes. */
double moment_deformation(const double moment[9]);

#endif
