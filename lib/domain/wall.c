#include "domain/wall.h"

#include <stdio.h>

#include "base/random.h"
#include "surface/extent.h"

static BoundaryFoot wall_nearest(const Boundary *boundary, Vec3 point) {
    const Wall *wall = (const Wall *)boundary;
    const Vec3 axis = vec3_axis(wall->axis);
    return (BoundaryFoot){vec3_step(vec3_tangential(point, axis), boundary->length, axis),
                          vec3_scale(wall->side, axis),
                          wall->side * (vec3_dot(point, axis) - boundary->length), 0};
}

static Contact wall_contact(const Boundary *boundary, const Surface *surface) {
    const Vec3 normal = wall_nearest(boundary, (Vec3){0}).normal, along = {normal.y, normal.z, normal.x};
    const Patch here = surface_furthest(surface, vec3_scale(-1, normal));
    const BoundaryFoot foot = wall_nearest(boundary, here.point);
    const Patch there = {
        .point = foot.point, .tangent = {along, vec3_cross(normal, along)}, .normal = normal, .jacobian = 1};
    return (Contact){foot.distance, here, there};
}

static Vec3 wall_net(const Boundary *boundary, const double low[3], const double high[3], double u,
                     double v) {
    const size_t axis = ((const Wall *)boundary)->axis, first = (axis + 1) % 3, second = (axis + 2) % 3;
    double point[3];
    point[axis] = boundary->length;
    point[first] = low[first] + u * (high[first] - low[first]);
    point[second] = low[second] + v * (high[second] - low[second]);
    return vec3_from(point);
}

void wall_add(Domain *domain, const char *which, size_t axis, double position, double side, Wall *wall) {
    *wall = (Wall){{wall_nearest, wall_contact, wall_net, .length = position}, axis, side};
    Boundary *boundary = &wall->boundary;
    snprintf(boundary->name, BOUNDARY_WORDS, "the %s wall", which);
    snprintf(boundary->fluid, BOUNDARY_WORDS, "%s %c = %g", side > 0 ? "above" : "below", "xyz"[axis],
             position);
    snprintf(boundary->measure, BOUNDARY_WORDS, "%s at %c", which, "xyz"[axis]);
    domain->boundaries[domain->boundary_count++] = boundary;
    (side > 0 ? domain->low : domain->high)[axis] = position;
}

Status walls_check_order(const char *origin, double lower, double upper) {
    if (lower < upper) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s: the wall upper = %.15g must lie above lower = %.15g", origin, upper,
                lower);
}

Status wall_admits(const Boundary *wall, bool may_slide, const SampledFlow *flow, Vec3 about) {
    enum { SAMPLES = 32 };
    const double rounding = 1e-9, distance = wall->nearest(wall, about).distance;
    double points[3 * SAMPLES], velocity[3 * SAMPLES] = {0}, gradient[9 * SAMPLES] = {0}, aside[3];
    Random random = {1};
    for (size_t i = 0; i < SAMPLES; i++) {
        for (size_t k = 0; k < 3; k++) aside[k] = random_uniform(&random, -1, 1);
        vec3_put(points, SAMPLES, i,
                 wall->nearest(wall, vec3_step(about, 2 * distance, vec3_from(aside))).point);
    }
    flow->sample(flow->context, SAMPLES, points, velocity, gradient);
    for (size_t i = 0; i < SAMPLES; i++) {
        const Vec3 point = vec3_at(points, SAMPLES, i), u = vec3_at(velocity, SAMPLES, i),
                   first = vec3_at(velocity, SAMPLES, 0);
        double slope = 0;
        for (size_t k = 0; k < 9; k++) slope = hypot(slope, gradient[k * SAMPLES + i]);
        const double allowed = rounding * (flow->speed + slope * distance);
        if (!may_slide && !(vec3_norm(u) <= allowed))
            return FAIL(
                STATUS_BAD_INPUT,
                "must vanish on %s, which is at rest, but is (%.4g, %.4g, %.4g) at (%.4g, %.4g, %.4g); "
                "to pump the liquid, use [port.NAME]",
                wall->name, u.x, u.y, u.z, point.x, point.y, point.z);
        if (fabs(vec3_dot(u, wall->nearest(wall, point).normal)) > allowed)
            return FAIL(STATUS_BAD_INPUT,
                        "goes through %s: it must be tangential there, but is (%.4g, %.4g, %.4g) at "
                        "(%.4g, %.4g, %.4g)",
                        wall->name, u.x, u.y, u.z, point.x, point.y, point.z);
        if (may_slide && vec3_norm(vec3_sub(u, first)) > allowed)
            return FAIL(STATUS_BAD_INPUT,
                        "slips on %s: it must be uniform there, as the wall's own velocity, but is "
                        "(%.4g, %.4g, %.4g) at one point and (%.4g, %.4g, %.4g) at another",
                        wall->name, first.x, first.y, first.z, u.x, u.y, u.z);
    }
    return STATUS_OK;
}
