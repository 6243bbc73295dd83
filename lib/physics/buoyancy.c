/* A force b on each unit volume of a drop. Its hydrostatic pressure makes the jump -(b.x) n. */
#include "physics/buoyancy.h"

#include "base/vec3.h"
#include "surface/calculus.h"

static Vec3 force_of(const Site *site) {
    const double *given = site->values, viscosity = site->drop->viscosity;
    return (Vec3){given[0] / viscosity, given[1] / viscosity, given[2] / viscosity};
}

static void add_traction(const Site *site, double *jump) {
    const Surface *surface = site->surface;
    const size_t nodes = surface->sphere->nodes;
    const Vec3 force = force_of(site);
    for (size_t i = 0; i < nodes; i++)
        vec3_add_at(jump, nodes, i, -vec3_dot(force, vec3_at(surface->points, nodes, i)),
                    vec3_at(surface->normal, nodes, i));
}

static void add_source(const Site *site, const Adjoint *adjoint) {
    const size_t nodes = site->surface->sphere->nodes;
    const Vec3 force = force_of(site);
    for (size_t i = 0; i < nodes; i++)
        adjoint->source[i] += vec3_dot(force, vec3_at(adjoint->flow.velocity, nodes, i));
}

static double speed(const Site *site, double radius) {
    return vec3_norm(force_of(site)) * radius * radius / 3;
}

static double by_force(const Site *site, const Adjoint *adjoint, size_t slot) {
    double drift[3];
    surface_drop_velocity(site->surface, adjoint->flow.velocity, drift);
    return site->surface->volume * drift[slot] / site->drop->viscosity;
}

static double size_of_force(const Site *site, size_t slot, double time) {
    (void)slot;
    return site->drop->viscosity *
           fmax(vec3_norm(force_of(site)), 4 / (surface_radius(site->surface) * time));
}

const Effect buoyancy_effect = {"buoyancy",
                                {{"buoyancy", 3, "0, 0, 0", ANY, "N/m^3",
                                  "The force on a unit volume of drop: its density less the outer one, times "
                                  "the acceleration of gravity.",
                                  .alias = "gravity", .derivative = by_force, .size = size_of_force}},
                                .traction = add_traction,
                                .only_normal = true,
                                .adjoint = add_source,
                                .speed = speed};
