#include "lone_drop.h"

#include "support.h"

Surface *lone_drop_create(int degree, const Ellipsoid *ellipsoid, double roughness) {
    const Sphere *sphere = sphere_create(degree);
    Surface *surface = surfaces_create(sphere, 1);
    double *modes = NEW(double, 3 * sphere->modes);
    ellipsoid_modes(ellipsoid, sphere->modes, modes);
    Random random = {7};
    for (size_t k = 0; k < 3; k++)
        for (size_t i = mode_count(1); i < mode_count(3) && i < sphere->modes; i++)
            modes[k * sphere->modes + i] += random_uniform(&random, -roughness, roughness);
    surface_set(surface, modes);
    free(modes);
    return surface;
}

void lone_drop_destroy(Surface *surface) {
    Sphere *sphere = (Sphere *)surface->sphere;
    surfaces_destroy(surface, 1);
    sphere_destroy(sphere);
}

double *lone_drop_sample(const Surface *surface, SurfaceField *field) {
    const size_t nodes = surface->sphere->nodes;
    double *values = NEW(double, 3 * nodes);
    for (size_t node = 0; node < nodes; node++) {
        const Vec3 offset = vec3_sub(vec3_at(surface->points, nodes, node), vec3_from(surface->centroid));
        vec3_put(values, nodes, node, field(offset, vec3_at(surface->normal, nodes, node)));
    }
    return values;
}

double *lone_drop_density(const Surface *surface, const double *values) {
    const Sphere *sphere = surface->sphere;
    double *scaled = NEW(double, 3 * sphere->nodes), *modes = NEW(double, 3 * sphere->modes);
    for (size_t i = 0; i < 3 * sphere->nodes; i++)
        scaled[i] = values[i] * surface->jacobian[i % sphere->nodes];
    sphere_analyze(sphere, 3, scaled, modes);
    free(scaled);
    return modes;
}
