/* By central differences of the drops' action on each other. That serves every near rule, which a formula for
 * the derivative of the kernel would not. */
#include "stokes/strain.h"

#include "base/dense.h"
#include "base/memory.h"

/* A difference magnifies the sums' errors, so they are in double precision and meet this at least. */
static const double LOOSEST = 1e-6;

Layer *strain_layer_create(const Solver *solver, const LayerOptions *options) {
    return layer_create(solver->sphere, solver->drops,
                        &(LayerOptions){.tolerance = fmin(options->tolerance, LOOSEST)});
}

/* The strain that moves no neighbour by more than a small part of the least radius. Two drops that have
 * travelled far apart meet through an image that is as many edges away. */
static double small_strain(const Solver *solver, const double gradient[9]) {
    double radius = INFINITY, speed = 0;
    for (size_t k = 0; k < 3; k++)
        speed = fmax(speed, vec3_norm(vec3_apply(gradient, solver->domain.lattice.edge[k])));
    for (const Surface *surface = solver->surfaces; surface < solver->surfaces + solver->drops; surface++) {
        radius = fmin(radius, surface_radius(surface));
        speed = fmax(speed, vec3_norm(vec3_apply(gradient, vec3_sub(vec3_from(surface->centroid),
                                                                    vec3_from(solver->surfaces->centroid)))));
    }
    return radius * cbrt(fmin(solver->tolerance, LOOSEST)) / (10 * speed);
}

void strain_derivative(const Solver *solver, Layer *layer, const double gradient[9], const double *density,
                       double *velocity) {
    const size_t size = 3 * solver->sphere->nodes * solver->drops;
    const double strain = small_strain(solver, gradient);
    SCOPED double *behind = SCRATCH(double, size);
    for (int sign = -1; sign <= 1; sign += 2) {
        const Lattice lattice = lattice_strained(&solver->domain.lattice, sign * strain, gradient);
        layer_set_lattice(layer, &lattice);
        layer_set(layer, solver->surfaces);
        layer_apply_between(layer, KERNEL_VELOCITY, density, sign > 0 ? velocity : behind);
    }
    dense_add(size, -1, behind, velocity);
    dense_scale(size, 1 / (2 * strain), velocity);
}
