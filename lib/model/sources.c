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

void inner_from_density(double viscosity_ratio, size_t nodes, const double *density, double *inner) {
    const double contrast = 1 - viscosity_ratio;
    for (size_t i = 0; i < 3 * nodes; i++) inner[i] = fabs(contrast) < 1e-10 ? 0 : -density[i] / contrast;
}

static double strain_product(const double *gradient, const double *adjoint_gradient, size_t nodes,
                             size_t node, Vec3 normal) {
    double e[9], adjoint_e[9];
    surface_strain(gradient, nodes, node, normal, e);
    surface_strain(adjoint_gradient, nodes, node, normal, adjoint_e);
    double product = (e[0] + e[4] + e[8]) * (adjoint_e[0] + adjoint_e[4] + adjoint_e[8]);
    for (size_t k = 0; k < 9; k++) product += e[k] * adjoint_e[k];
    return product;
}

void add_viscous_source(const Surface *surface, double viscosity_ratio, const SurfaceFlow *flow,
                        const SurfaceFlow *adjoint, double *source) {
    const size_t nodes = surface->sphere->nodes;
    const double ratio = viscosity_ratio;
    if (ratio == 1 && !flow->pull) return;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 normal = vec3_at(surface->normal, nodes, i);
        const Vec3 s = vec3_tangential(vec3_at(flow->inner, nodes, i), normal),
                   adjoint_s = vec3_tangential(vec3_at(adjoint->inner, nodes, i), normal);
        const Vec3 pull = flow->pull ? vec3_at(flow->pull, nodes, i) : (Vec3){0},
                   adjoint_pull = adjoint->pull ? vec3_at(adjoint->pull, nodes, i) : (Vec3){0};
        if (ratio != 1)
            source[i] +=
                (1 - ratio) * (2 * strain_product(flow->gradient, adjoint->gradient, nodes, i, normal) +
                               ratio * vec3_dot(s, adjoint_s));
        source[i] +=
            ratio * (vec3_dot(s, adjoint_pull) + vec3_dot(adjoint_s, pull)) - vec3_dot(pull, adjoint_pull);
    }
}

void add_capillary_source(const Surface *surface, double factor, const double *weight,
                          const double *adjoint_gradient, const double *adjoint_laplacian, double *source) {
    const size_t nodes = surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++) {
        double bending[9],
            sum = vec3_dot(vec3_at(surface->normal, nodes, i), vec3_at(adjoint_laplacian, nodes, i));
        surface_shape_operator(surface, i, bending);
        for (size_t k = 0; k < 9; k++) sum += 2 * adjoint_gradient[k * nodes + i] * bending[k];
        source[i] += (weight ? factor * weight[i] : factor) * sum;
    }
}
