#include "shapes.h"

Surface *ellipsoid_surfaces(const Sphere *sphere, size_t count, const Ellipsoid *ellipsoids) {
    Surface *surfaces = surfaces_create(sphere, count);
    for (size_t i = 0; i < count; i++) {
        ellipsoid_modes(&ellipsoids[i], sphere->modes, surfaces[i].modes);
        surface_set(&surfaces[i], surfaces[i].modes);
    }
    return surfaces;
}

Ellipsoid random_ellipsoid(Random *random, double spread) {
    Ellipsoid ellipsoid;
    for (size_t k = 0; k < 3; k++) {
        ellipsoid.center[k] = random_uniform(random, -spread, spread);
        ellipsoid.axes[k] = random_uniform(random, 0.7, 1.4);
        ellipsoid.angles[k] = random_uniform(random, -3, 3);
    }
    return ellipsoid;
}

void roughen(Surface *surface, Random *random, double size) {
    for (size_t k = 0; k < 3; k++)
        for (size_t i = mode_count(1); i < mode_count(3) && i < surface->sphere->modes; i++)
            surface->modes[k * surface->sphere->modes + i] += random_uniform(random, -size, size);
    surface_set(surface, surface->modes);
}

Vec3 random_direction(Random *random) {
    const double z = random_uniform(random, -1, 1), phi = random_uniform(random, 0, 2 * M_PI);
    return (Vec3){sqrt(1 - z * z) * cos(phi), sqrt(1 - z * z) * sin(phi), z};
}
