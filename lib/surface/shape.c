#include "surface/shape.h"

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

void shape_transform(const double matrix[9], Vec3 from, Vec3 to, Shape *shape) {
    const size_t modes = mode_count(shape->degree);
    for (size_t i = 0; i < modes; i++) {
        const double constant = i == 0 ? sqrt(4 * M_PI) : 0;
        vec3_put(shape->modes, modes, i,
                 vec3_step(vec3_apply(matrix, vec3_step(vec3_at(shape->modes, modes, i), -constant, from)),
                           constant, to));
    }
}

void shape_place(Shape *shape, const double rotation[9], const double *center) {
    Surface *surface = shape_surface(shape);
    shape_transform(rotation, vec3_from(surface->centroid), vec3_from(center ? center : surface->centroid),
                    shape);
    shape_surface_destroy(surface);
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
