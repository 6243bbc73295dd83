#include "surface/nearest.h"

/* Adds one order's share to the jet of x, with the derivatives in phi still lacking their 1/sin(theta).
 * `seed` holds sin^m(theta) and its two derivatives, and `wave` cos and sin of m phi. */
static void add_order(const Surface *surface, int m, double z, double sine, const double seed[3],
                      const double wave[2], Vec3 jet[JET_SECOND_ORDER]) {
    const Sphere *sphere = surface->sphere;
    const Recurrence *step = sphere->recurrence + legendre_index(sphere->degree, m, m);
    Vec3 value = vec3_scale(step->a, vec3_from(seed)), before = {0}; /* P, P' and P'' as x, y and z */
    Vec3 along[3] = {0}, across[2] = {0};
    for (int n = m; n <= sphere->degree; n++, step++) {
        if (n > m) {
            const Vec3 product = {z * value.x, z * value.y - sine * value.x,
                                  z * (value.z - value.x) - 2 * sine * value.y};
            const Vec3 next = vec3_step(vec3_scale(step->a, product), -step->b, before);
            before = value;
            value = next;
        }
        const Vec3 a = vec3_at(surface->modes, sphere->modes, mode_index(n, m));
        const Vec3 b = vec3_at(surface->modes, sphere->modes, mode_index(n, -m));
        const Vec3 here = vec3_step(vec3_scale(wave[0], a), wave[1], b);
        const Vec3 ahead = vec3_step(vec3_scale(wave[0], b), -wave[1], a);
        along[0] = vec3_step(along[0], value.x, here);
        along[1] = vec3_step(along[1], value.y, here);
        along[2] = vec3_step(along[2], value.z, here);
        across[0] = vec3_step(across[0], value.x, ahead);
        across[1] = vec3_step(across[1], value.y, ahead);
    }
    jet[JET_VALUE] = vec3_add(jet[JET_VALUE], along[0]);
    jet[JET_THETA] = vec3_add(jet[JET_THETA], along[1]);
    jet[JET_THETA_THETA] = vec3_add(jet[JET_THETA_THETA], along[2]);
    jet[JET_PHI] = vec3_step(jet[JET_PHI], m, across[0]);
    jet[JET_THETA_PHI] = vec3_step(jet[JET_THETA_PHI], m, across[1]);
    jet[JET_PHI_PHI] = vec3_step(jet[JET_PHI_PHI], -m * m, along[0]);
}

Patch surface_patch(const Surface *surface, double theta, double phi) {
    const double z = cos(theta), sine = fmax(sin(theta), 1e-20), turn[2] = {cos(phi), sin(phi)};
    double seed[3] = {1, 0, 0}, wave[2] = {1, 0};
    Vec3 jet[JET_SECOND_ORDER] = {0};
    for (int m = 0; m <= surface->sphere->degree; m++) {
        add_order(surface, m, z, sine, seed, wave, jet);
        seed[2] = sine * (seed[2] - seed[0]) + 2 * z * seed[1];
        seed[1] = sine * seed[1] + z * seed[0];
        seed[0] *= sine;
        const double cosine = wave[0] * turn[0] - wave[1] * turn[1];
        wave[1] = wave[1] * turn[0] + wave[0] * turn[1];
        wave[0] = cosine;
    }
    Patch patch = {.theta = theta, .phi = phi, .point = jet[JET_VALUE]};
    patch.tangent[0] = jet[JET_THETA];
    patch.tangent[1] = vec3_scale(1 / sine, jet[JET_PHI]);
    const Vec3 across = vec3_cross(patch.tangent[0], patch.tangent[1]);
    patch.jacobian = vec3_norm(across);
    patch.normal = vec3_scale(1 / patch.jacobian, across);
    patch.bending[0] = patch.bending[2] = -vec3_dot(patch.normal, jet[JET_THETA_THETA]);
    /* At a pole the other two are rounding error. They only steer iterations, so an estimate will do. */
    if (sine > 1e-5) {
        patch.bending[1] = -vec3_dot(patch.normal, jet[JET_THETA_PHI]) / sine;
        patch.bending[2] = -vec3_dot(patch.normal, jet[JET_PHI_PHI]) / (sine * sine);
    }
    return patch;
}

Patch surface_node_patch(const Surface *surface, size_t node) {
    const Sphere *sphere = surface->sphere;
    return surface_patch(surface, sphere->theta[node / sphere->longitudes],
                         sphere_phi(sphere, node % sphere->longitudes));
}

double patch_mean_curvature(const Patch *patch) {
    const Vec3 a = patch->tangent[0], b = patch->tangent[1];
    const double *bending = patch->bending;
    return (bending[0] * vec3_dot(b, b) - 2 * bending[1] * vec3_dot(a, b) + bending[2] * vec3_dot(a, a)) /
           (2 * patch->jacobian * patch->jacobian);
}

double patch_gauss_curvature(const Patch *patch) {
    const double *bending = patch->bending;
    return (bending[0] * bending[2] - bending[1] * bending[1]) / (patch->jacobian * patch->jacobian);
}

Patch surface_patch_beside(const Surface *surface, const Patch *patch, const double offset[2]) {
    const double outward = sin(patch->theta) + offset[0] * cos(patch->theta);
    const double upward = cos(patch->theta) - offset[0] * sin(patch->theta);
    return surface_patch(surface, atan2(hypot(outward, offset[1]), upward),
                         patch->phi + atan2(offset[1], outward));
}

static bool is_convex(const double hessian[3]) {
    return hessian[0] > 0 && hessian[0] * hessian[2] - hessian[1] * hessian[1] > 0;
}

void patch_newton_step(const double slope[2], const double hessian[3], double longest, double offset[2]) {
    const double determinant = hessian[0] * hessian[2] - hessian[1] * hessian[1];
    const bool convex = is_convex(hessian);
    offset[0] = convex ? (hessian[1] * slope[1] - hessian[2] * slope[0]) / determinant : -slope[0];
    offset[1] = convex ? (hessian[1] * slope[0] - hessian[0] * slope[1]) / determinant : -slope[1];
    const double length = hypot(offset[0], offset[1]);
    for (size_t a = 0; a < 2 && length > (convex ? longest : 0); a++) offset[a] *= longest / length;
}

size_t surface_nearest_node(const Surface *surface, Vec3 point, double *distance) {
    const size_t nodes = surface->sphere->nodes;
    double least = INFINITY;
    size_t nearest = 0;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), point);
        if (vec3_dot(r, r) < least) {
            least = vec3_dot(r, r);
            nearest = i;
        }
    }
    *distance = sqrt(least);
    return nearest;
}

Foot surface_nearest(const Surface *surface, Vec3 point, double angle, Patch *patch) {
    double longest = 0.5;
    Vec3 r = vec3_sub(patch->point, point);
    for (int iteration = 0; iteration < 40; iteration++) {
        const Vec3 *tangent = patch->tangent;
        const double height = -vec3_dot(r, patch->normal);
        const double aside = vec3_norm(vec3_tangential(r, patch->normal));
        if (aside <= angle * fabs(height) + 1e-15 * (surface->top_stretch + vec3_norm(point))) break;
        const double slope[2] = {vec3_dot(r, tangent[0]), vec3_dot(r, tangent[1])};
        double metric[3], hessian[3];
        for (size_t k = 0; k < 3; k++) {
            metric[k] = vec3_dot(tangent[k / 2], tangent[(k + 1) / 2]);
            hessian[k] = metric[k] + height * patch->bending[k];
        }
        double offset[2];
        /* Steepest descent would stall on a sharp rim, so the tangent plane stands in there. */
        patch_newton_step(slope, is_convex(hessian) ? hessian : metric, longest, offset);
        const Patch trial = surface_patch_beside(surface, patch, offset);
        /* A leap over the rim of a thin drop may gain too, but the minimum beyond is on the wrong side. */
        if (vec3_norm(vec3_sub(trial.point, point)) < vec3_norm(r) &&
            vec3_dot(trial.normal, patch->normal) > 0.5) {
            longest = fmin(2 * longest, 0.5);
            *patch = trial;
            r = vec3_sub(trial.point, point);
        } else {
            longest = hypot(offset[0], offset[1]) / 4;
        }
    }
    return (Foot){patch->theta, patch->phi, copysign(vec3_norm(r), -vec3_dot(r, patch->normal)),
                  fmin(sqrt(patch->jacobian * surface->anisotropy), surface->top_stretch)};
}

bool surface_encloses(const Surface *surface, Vec3 point) {
    double distance = vec3_norm(vec3_sub(point, vec3_from(surface->centroid)));
    if (distance > surface->reach) return false;
    Patch patch = surface_node_patch(surface, surface_nearest_node(surface, point, &distance));
    const Foot foot = surface_nearest(surface, point, ROUGH_FOOT, &patch);
    return foot.distance < 0 && !foot_touches(surface, &foot);
}
