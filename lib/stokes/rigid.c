#include "stokes/rigid.h"

#include "base/vec3.h"

void rigid_part_add(const Surface *surface, const double *field, double factor, double *result) {
    const size_t nodes = surface->sphere->nodes;
    /* About the centre of area, translations and rotations are orthogonal. */
    Vec3 center = {0}, mean = {0};
    for (size_t i = 0; i < nodes; i++) {
        center = vec3_step(center, surface->weight[i], vec3_at(surface->points, nodes, i));
        mean = vec3_step(mean, surface->weight[i], vec3_at(field, nodes, i));
    }
    center = vec3_scale(1 / surface->area, center);
    mean = vec3_scale(1 / surface->area, mean);

    Vec3 torque = {0}, inertia[3] = {0};
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), center);
        const double w = surface->weight[i];
        torque = vec3_step(torque, w, vec3_cross(r, vec3_at(field, nodes, i)));
        inertia[0] = vec3_step(inertia[0], w, (Vec3){r.y * r.y + r.z * r.z, -r.x * r.y, -r.x * r.z});
        inertia[1] = vec3_step(inertia[1], w, (Vec3){-r.x * r.y, r.x * r.x + r.z * r.z, -r.y * r.z});
        inertia[2] = vec3_step(inertia[2], w, (Vec3){-r.x * r.z, -r.y * r.z, r.x * r.x + r.y * r.y});
    }
    const Vec3 cofactors[3] = {vec3_cross(inertia[1], inertia[2]), vec3_cross(inertia[2], inertia[0]),
                               vec3_cross(inertia[0], inertia[1])};
    const Vec3 spin = vec3_scale(1 / vec3_dot(inertia[0], cofactors[0]),
                                 (Vec3){vec3_dot(cofactors[0], torque), vec3_dot(cofactors[1], torque),
                                        vec3_dot(cofactors[2], torque)});

    for (size_t i = 0; i < nodes; i++) {
        const Vec3 motion =
            vec3_add(mean, vec3_cross(spin, vec3_sub(vec3_at(surface->points, nodes, i), center)));
        vec3_put(result, nodes, i, vec3_step(vec3_at(result, nodes, i), factor, motion));
    }
}
