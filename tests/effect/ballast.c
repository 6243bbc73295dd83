/* The example of an effect: heavy particles on the surface, which the flow sweeps about and which come off at
 * a steady rate. Their cover G starts at 1, and makes the jump -G w, with w their weight per area. */
#include "base/vec3.h"
#include "physics/effect.h"
#include "surface/calculus.h"

enum { WEIGHT, SHEDDING = WEIGHT + 3 };

static Vec3 weight_of(const Site *site) {
    return vec3_scale(1 / site->drop->viscosity, vec3_from(site->values + WEIGHT));
}

static void add_traction(const Site *site, double *jump) {
    const size_t nodes = site->surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++) vec3_add_at(jump, nodes, i, -site->field.value[i], weight_of(site));
}

static void add_shedding(const Site *site, const FieldRate *rate) {
    for (size_t i = 0; i < site->surface->sphere->nodes; i++)
        rate->gain[i] -= site->values[SHEDDING] * site->field.value[i];
}

/* The cost of a unit of cover at a node, per unit time: it pulls on the adjoint flow, and it is shed. */
static double reaction_at(const Site *site, const Adjoint *adjoint, size_t node) {
    return vec3_dot(weight_of(site), vec3_at(adjoint->flow.velocity, site->surface->sphere->nodes, node)) -
           site->values[SHEDDING] * adjoint->field[node];
}

/* A displacement at a fixed cover makes more area, and moves the weight through the adjoint flow. */
static void add_sources(const Site *site, const Adjoint *adjoint) {
    const size_t nodes = site->surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 normal = vec3_at(site->surface->normal, nodes, i);
        Vec3 slope = vec3_scale(gradient_trace(adjoint->flow.gradient, nodes, i), normal);
        for (size_t k = 0; k < 3; k++)
            slope = vec3_step(slope, site->surface->normal[k * nodes + i],
                              vec3_at(adjoint->flow.gradient + 3 * k * nodes, nodes, i));
        const double reaction = reaction_at(site, adjoint, i);
        adjoint->reaction[i] += reaction;
        adjoint->source[i] += site->field.value[i] *
                              (site->surface->curvature[i] * reaction - vec3_dot(weight_of(site), slope));
    }
}

static double derivative(const Site *site, const Adjoint *adjoint, size_t slot) {
    const size_t nodes = site->surface->sphere->nodes;
    double sum = 0;
    for (size_t i = 0; i < nodes; i++)
        sum += site->surface->weight[i] * site->field.value[i] *
               (slot == SHEDDING ? -adjoint->field[i]
                                 : adjoint->flow.velocity[slot * nodes + i] / site->drop->viscosity);
    return sum;
}

static double size_of(const Site *site, size_t slot, double time) {
    return (slot == SHEDDING ? 1 : site->drop->viscosity) / time;
}

static double speed(const Site *site, double radius) {
    return vec3_norm(weight_of(site)) * radius;
}

static const CarriedField COVER = {
    "cover", "cover of particles, over the first", "1", "m^2", .first = 1, .rate = add_shedding};

const Effect ballast_effect = {"ballast",
                               {{"ballast", 3, NULL, ANY, "Pa", "The weight of the particles on a unit area.",
                                 .derivative = derivative, .size = size_of},
                                {"shedding", 1, "0", NOT_NEGATIVE, "1/s", "The rate at which they come off.",
                                 .derivative = derivative, .size = size_of}},
                               .field = &COVER,
                               .traction = add_traction,
                               .adjoint = add_sources,
                               .speed = speed};
