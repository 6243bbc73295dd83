/* The derivatives of a surface's map at its nodes, from the dual vectors that the surface keeps. */
#ifndef SURFACE_TANGENTS_H
#define SURFACE_TANGENTS_H

#include "base/vec3.h"
#include "surface/surface.h"

/* dx/dtheta and dx/dphi / sin(theta), as in a Patch. */
static inline void node_tangents(const Surface *surface, size_t node, Vec3 tangent[2]) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    const Vec3 area = vec3_scale(surface->jacobian[node], vec3_at(surface->normal, nodes, node));
    tangent[0] = vec3_scale(sphere->sin_theta[node / sphere->longitudes],
                            vec3_cross(vec3_at(surface->dual + 3 * nodes, nodes, node), area));
    tangent[1] = vec3_cross(area, vec3_at(surface->dual, nodes, node));
}

#endif
