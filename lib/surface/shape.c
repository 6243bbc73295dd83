#include "surface/shape.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

Surface *shape_surface(const Shape *shape) {
    Surface *surface = surfaces_create(sphere_create(shape->degree + 8), 1);
    modes_copy(3, shape->degree, shape->modes, surface->sphere->degree, surface->modes);
    surface_set(surface, surface->modes);
    return surface;
}

void shape_surface_destroy(Surface *surface) {
    Sphere *sphere = (Sphere *)surface->sphere;
    surfaces_destroy(surface, 1);
    sphere_destroy(sphere);
}

void shape_place(Shape *shape, const double rotation[9], const double *center) {
    const size_t count = mode_count(shape->degree);
    const double per_length = sqrt(4 * M_PI);
    Surface *surface = shape_surface(shape);
    const Vec3 from = vec3_from(surface->centroid), to = center ? vec3_from(center) : from;
    shape_surface_destroy(surface);
    vec3_put(shape->modes, count, 0, vec3_step(vec3_at(shape->modes, count, 0), -per_length, from));
    for (size_t i = 0; i < count; i++)
        vec3_put(shape->modes, count, i, vec3_apply(rotation, vec3_at(shape->modes, count, i)));
    vec3_put(shape->modes, count, 0, vec3_step(vec3_at(shape->modes, count, 0), per_length, to));
}

double shape_tail(const Shape *shape, int degree) {
    const size_t count = mode_count(shape->degree), kept = mode_count(degree);
    double size = 0, tail = 0;
    for (size_t k = 0; k < 3 && kept < count; k++) {
        size = hypot(size, dense_norm(3, shape->modes + k * count + 1));
        tail = hypot(tail, dense_norm(count - kept, shape->modes + k * count + kept));
    }
    return tail > 0 ? tail / size : 0;
}
