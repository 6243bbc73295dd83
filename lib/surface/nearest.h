/* A surface between its nodes, and the point of it that is nearest to another. */
#ifndef SURFACE_NEAREST_H
#define SURFACE_NEAREST_H

#include "base/vec3.h"
#include "surface/surface.h"

/* The surface to second order, about (theta, phi). Offsets a and b run along the unit sphere towards
 * growing theta and phi: x = point + a tangent[0] + b tangent[1] - (a, b).bending.(a, b) normal / 2. */
typedef struct {
    double theta, phi;
    Vec3 point, tangent[2], normal;
    double bending[3]; /* aa, ab, bb */
    double jacobian;
} Patch;

Patch surface_patch(const Surface *surface, double theta, double phi);
Patch surface_node_patch(const Surface *surface, size_t node);
/* Half the sum of the principal curvatures, and their product. */
double patch_mean_curvature(const Patch *patch);
double patch_gauss_curvature(const Patch *patch);

/* The patch at offsets (a, b) from another. */
Patch surface_patch_beside(const Surface *surface, const Patch *patch, const double offset[2]);

/* The offsets to the minimum of a quadratic with this slope and Hessian (aa, ab, bb), at most `longest`
 * away. Where the Hessian is not positive definite they go that far downhill. */
void patch_newton_step(const double slope[2], const double hessian[3], double longest, double offset[2]);

typedef struct {
    double theta, phi;
    double distance; /* negative inside */
    double stretch;  /* no less than that of the map there, in any direction */
} Foot;

/* Whether the point is so near that it counts as lying on the surface. Far from the origin, rounding
 * blurs the surface more. */
static inline bool foot_touches(const Surface *surface, const Foot *foot) {
    return fabs(foot->distance) <=
           1e-10 * surface->top_stretch + 1e-13 * vec3_norm(vec3_from(surface->centroid));
}

/* Whether the point lies inside the drop, and not on its surface. */
bool surface_encloses(const Surface *surface, Vec3 point);

/* The nearest node, and the distance to it. */
size_t surface_nearest_node(const Surface *surface, Vec3 point, double *distance);

/* Moves the patch to the nearest point that descent from it reaches, until the point lies within this angle
 * of its normal. The distance errs by the square of that, so a rough one serves for most. */
Foot surface_nearest(const Surface *surface, Vec3 point, double angle, Patch *patch);
static const double ROUGH_FOOT = 1e-4;

#endif
