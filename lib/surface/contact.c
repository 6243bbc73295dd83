#include "surface/contact.h"

static Patch patch_facing(const Surface *surface, Vec3 point) {
    double distance = 0;
    return surface_node_patch(surface, surface_nearest_node(surface, point, &distance));
}

/* u.(grad n).v on the surface that lies `height` above a patch. Both principal curvatures shrink with the
 * height as their mean does, which is near enough for a Newton step. */
static double offset_bending(const Patch *patch, double height, Vec3 u, Vec3 v) {
    const Vec3 dual[2] = {vec3_scale(1 / patch->jacobian, vec3_cross(patch->tangent[1], patch->normal)),
                          vec3_scale(1 / patch->jacobian, vec3_cross(patch->normal, patch->tangent[0]))};
    const double *bending = patch->bending;
    const Vec3 turn[2] = {vec3_step(vec3_scale(bending[0], dual[0]), bending[1], dual[1]),
                          vec3_step(vec3_scale(bending[1], dual[0]), bending[2], dual[1])};
    const double mean = (vec3_dot(turn[0], dual[0]) + vec3_dot(turn[1], dual[1])) / 2;
    return (vec3_dot(u, dual[0]) * vec3_dot(turn[0], v) + vec3_dot(u, dual[1]) * vec3_dot(turn[1], v)) /
           fmax(1 + height * mean, 0.5);
}

/* Minimises the signed distance from `other` over the points of `surface`, by Newton's method. */
Contact surfaces_contact(const Surface *surface, const Surface *other) {
    Patch here = patch_facing(surface, vec3_from(other->centroid));
    Patch there = patch_facing(other, here.point);
    double distance = surface_nearest(other, here.point, ROUGH_FOOT, &there).distance, longest = 0.5;
    for (int iteration = 0; iteration < 40; iteration++) {
        const Vec3 *tangent = here.tangent;
        const double facing = -vec3_dot(here.normal, there.normal);
        const double slope[2] = {vec3_dot(there.normal, tangent[0]), vec3_dot(there.normal, tangent[1])};
        double hessian[3], offset[2];
        for (size_t k = 0; k < 3; k++)
            hessian[k] = facing * here.bending[k] +
                         offset_bending(&there, distance, tangent[k / 2], tangent[(k + 1) / 2]);
        patch_newton_step(slope, hessian, longest, offset);
        if (hypot(offset[0], offset[1]) < 1e-5) break;
        const Patch trial = surface_patch_beside(surface, &here, offset);
        Patch foot = there;
        const double trial_distance = surface_nearest(other, trial.point, ROUGH_FOOT, &foot).distance;
        if (trial_distance < distance) {
            here = trial;
            there = foot;
            distance = trial_distance;
        } else {
            longest = hypot(offset[0], offset[1]) / 4;
        }
    }
    /* If `other` lies within `surface`, the nearest points are apart but the foot is on the inner side. */
    const bool within = distance > 0 && vec3_dot(vec3_sub(there.point, here.point), here.normal) < 0;
    return (Contact){within ? -distance : distance, here, there};
}
