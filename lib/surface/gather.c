#include "surface/gather.h"

#include <stdlib.h>

#include "base/memory.h"
#include "surface/nearest.h"

static Vec3 on_sphere(double theta, double phi) {
    return (Vec3){sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)};
}

/* Multiplies the tangent of half the angle from the pole by the factor. */
static Vec3 moebius(Vec3 pole, double factor, Vec3 point) {
    const double cosine = vec3_dot(point, pole), near = 1 + cosine, far = factor * factor * (1 - cosine);
    return vec3_scale(1 / (near + far),
                      vec3_step(vec3_scale(near - far, pole), 2 * factor, vec3_tangential(point, pole)));
}

void gather_surface(const Surface *surface, const Gathering *gathering, const Sphere *sphere, double *modes) {
    if (gathering->factor == 1) {
        modes_copy(3, surface->sphere->degree, surface->modes, sphere->degree, modes);
        return;
    }
    const Vec3 pole = on_sphere(gathering->theta, gathering->phi);
    double *points = SCRATCH(double, 3 * sphere->nodes);
#pragma omp parallel for
    for (size_t node = 0; node < sphere->nodes; node++) {
        const Vec3 s = moebius(pole, gathering->factor, sphere_point(sphere, node));
        vec3_put(points, sphere->nodes, node,
                 surface_patch(surface, atan2(hypot(s.x, s.y), s.z), atan2(s.y, s.x)).point);
    }
    sphere_analyze(sphere, 3, points, modes);
    free(points);
}
