/* The two viscosities. The solver takes care of their flow. A displacement of the surface between them costs
 *
 *     S* = 2 (1 - lambda) (e:e* + tr e tr e*) + lambda s.s* - (lambda s + l).(lambda s* + l*)
 *
 * e is the symmetric tangential part of grad u, s the tangential part of the inner traction, and l that of
 * the jump of all the effects together. */
#include "physics/viscosity.h"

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

static double strain_product(const Adjoint *adjoint, size_t nodes, size_t node, Vec3 normal) {
    double e[9], adjoint_e[9];
    surface_strain(adjoint->forward.gradient, nodes, node, normal, e);
    surface_strain(adjoint->flow.gradient, nodes, node, normal, adjoint_e);
    double product = (e[0] + e[4] + e[8]) * (adjoint_e[0] + adjoint_e[4] + adjoint_e[8]);
    for (size_t k = 0; k < 9; k++) product += e[k] * adjoint_e[k];
    return product;
}

static Vec3 tangential_at(const Surface *surface, const double *vector, size_t node) {
    const size_t nodes = surface->sphere->nodes;
    return vector ? vec3_tangential(vec3_at(vector, nodes, node), vec3_at(surface->normal, nodes, node))
                  : (Vec3){0};
}

static void add_source(const Site *site, const Adjoint *adjoint) {
    const Surface *surface = site->surface;
    const size_t nodes = surface->sphere->nodes;
    const double ratio = site->values[0];
    if (ratio == 1 && !adjoint->forward.jump) return;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 s = tangential_at(surface, adjoint->forward.inner, i),
                   l = tangential_at(surface, adjoint->forward.jump, i),
                   adjoint_s = tangential_at(surface, adjoint->flow.inner, i),
                   adjoint_l = tangential_at(surface, adjoint->flow.jump, i);
        if (ratio != 1)
            adjoint->source[i] +=
                (1 - ratio) * (2 * strain_product(adjoint, nodes, i, vec3_at(surface->normal, nodes, i)) +
                               ratio * vec3_dot(s, adjoint_s));
        adjoint->source[i] -=
            ratio * (vec3_dot(s, adjoint_l) + vec3_dot(adjoint_s, l)) + vec3_dot(l, adjoint_l);
    }
}

static double by_ratio(const Site *site, const Adjoint *adjoint, size_t slot) {
    (void)slot;
    return -surface_inner_product(site->surface, adjoint->flow.velocity, adjoint->forward.inner);
}

static double size_of_ratio(const Site *site, size_t slot, double time) {
    (void)time;
    return 1 + site->values[slot];
}

const Effect viscosity_effect = {"viscosity",
                                 {{"viscosity_ratio", 1, "1", FROM(0, 1e6), NULL,
                                   "The viscosity inside a drop over that outside; 0 is a bubble.",
                                   .derivative = by_ratio, .size = size_of_ratio}},
                                 .only_normal = true,
                                 .adjoint = add_source};
