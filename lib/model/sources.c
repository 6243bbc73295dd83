#include "model/sources.h"

#include "base/vec3.h"
#include "surface/calculus.h"

/* The tangential strain rate at a node. The gradient is tangential in its second index already. */
static void surface_strain(const double *gradient, size_t nodes, size_t node, Vec3 normal, double strain[9]) {
    double transposed[9];
    for (size_t b = 0; b < 3; b++)
        vec3_to(transposed + 3 * b, vec3_tangential(vec3_at(gradient + b * nodes, 3 * nodes, node), normal));
    for (size_t a = 0; a < 3; a++)
        for (size_t b = 0; b < 3; b++)
            strain[3 * a + b] = (transposed[3 * a + b] + transposed[3 * b + a]) / 2;
}

void add_viscous_source(const Surface *surface, double viscosity_ratio, const double *gradient,
                        const double *density, const double *adjoint_gradient, const double *adjoint_density,
                        double *source) {
    const size_t nodes = surface->sphere->nodes;
    const double contrast = 1 - viscosity_ratio;
    /* S* vanishes with the contrast, and this near it the division would only magnify the solver's error. */
    if (fabs(contrast) < 1e-10) return;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 normal = vec3_at(surface->normal, nodes, i);
        double e[9], adjoint_e[9];
        surface_strain(gradient, nodes, i, normal, e);
        surface_strain(adjoint_gradient, nodes, i, normal, adjoint_e);
        double product = (e[0] + e[4] + e[8]) * (adjoint_e[0] + adjoint_e[4] + adjoint_e[8]);
        for (size_t k = 0; k < 9; k++) product += e[k] * adjoint_e[k];
        const double shear = vec3_dot(vec3_tangential(vec3_at(density, nodes, i), normal),
                                      vec3_tangential(vec3_at(adjoint_density, nodes, i), normal));
        source[i] += 2 * contrast * product + viscosity_ratio / contrast * shear;
    }
}

void add_capillary_source(const Surface *surface, double factor, const double *adjoint_gradient,
                          const double *adjoint_laplacian, double *source) {
    const size_t nodes = surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++) {
        double bending[9],
            sum = vec3_dot(vec3_at(surface->normal, nodes, i), vec3_at(adjoint_laplacian, nodes, i));
        surface_shape_operator(surface, i, bending);
        for (size_t k = 0; k < 9; k++) sum += 2 * adjoint_gradient[k * nodes + i] * bending[k];
        source[i] += factor * sum;
    }
}
