#include "lone_drop.h"

#include "layer/layer.h"
#include "shapes.h"
#include "support.h"
#include "surface/calculus.h"

Surface *lone_drop_create(int degree, const Ellipsoid *ellipsoid, double roughness) {
    Surface *surface = ellipsoid_surfaces(sphere_create(degree), 1, ellipsoid);
    roughen(surface, &(Random){7}, roughness);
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
    double *modes = NEW(double, 3 * surface->sphere->modes);
    surface_to_amount(surface, 3, values, modes);
    return modes;
}
