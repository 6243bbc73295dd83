#include "cost/outline.h"

#include "base/dense.h"
#include "base/memory.h"
#include "surface/calculus.h"
#include "surface/nearest.h"

/* The signed distance of a point from the target, and its gradient. */
static double distance_from(const Surface *target, Vec3 point, Vec3 *gradient) {
    Patch patch = surface_node_patch(target, surface_nearest_node(target, point, &(double){0}));
    const double distance = surface_nearest(target, point, 1e-8, &patch).distance;
    *gradient = patch.normal;
    return distance;
}

/* Adds the density on the drop's own grid that does the same work as values[fine nodes] against any of its
 * harmonics. */
static void add_projected(const Surface *fine, const double *values, const Surface *surface, double weight,
                          double *derivative) {
    const size_t nodes = surface->sphere->nodes;
    SCOPED double *modes = SCRATCH(double, fine->sphere->modes), *own = SCRATCH(double, nodes);
    surface_to_amount(fine, 1, values, modes);
    surface_from_amount(surface, 1, modes, own);
    dense_add(nodes, weight, own, derivative);
}

/* The distance holds the target's harmonics, and more near its corners. On the drop's own grid they would
 * alias, and the cost would change as the nodes slide. The finer grid has an odd degree, and so no ring in a
 * plane of symmetry, where the distance may have a kink. */
enum { EXTRA_DEGREES = 16 };

double outline_miss(const Surface *surface, const Surface *target, double weight, double *derivative) {
    const int degree = surface->sphere->degree;
    Sphere *sphere = sphere_create((degree + target->sphere->degree + EXTRA_DEGREES) | 1);
    const size_t nodes = sphere->nodes;
    Surface *fine = surfaces_create(sphere, 1);
    SCOPED double *squares = SCRATCH(double, nodes), *density = SCRATCH(double, nodes),
                  *modes = SCRATCH(double, 3 * sphere->modes);
    modes_copy(3, degree, surface->modes, sphere->degree, modes);
    surface_set(fine, modes);
#pragma omp parallel for schedule(dynamic, 64)
    for (size_t i = 0; i < nodes; i++) {
        Vec3 gradient;
        const double distance = distance_from(target, vec3_at(fine->points, nodes, i), &gradient);
        squares[i] = distance * distance / 2;
        density[i] =
            distance * vec3_dot(gradient, vec3_at(fine->normal, nodes, i)) + fine->curvature[i] * squares[i];
    }
    const double miss = surface_integral(fine, squares);
    if (derivative) add_projected(fine, density, surface, weight, derivative);
    surfaces_destroy(fine, 1);
    sphere_destroy(sphere);
    return miss;
}
