/* With beta = (1 - lambda)/(1 + lambda), the equation is q + 2 beta K q = side. Its operator has the
 * eigenvalue 1 + beta on the six rigid motions, which vanishes as lambda grows, and 1 - beta on n, which
 * vanishes at lambda = 0. Both are moved to 1. The rigid part P q is known beforehand, since q has the
 * load's force and torque; and adding a multiple of n to the equation only shifts the load by a constant:
 *
 *     q + 2 beta (I - P) K q + beta n mean(q.n) = (I - P) side + P (load n).
 */
#include "stokes/solver.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "stokes/gmres.h"
#include "stokes/rigid.h"
#include "surface/calculus.h"
#include "surface/nearest.h"

Solver solver_create(int degree, size_t drops, const Fluid *fluids, const LayerOptions *options) {
    Sphere *sphere = sphere_create(degree);
    return (Solver){sphere,
                    drops,
                    fluids,
                    options->tolerance,
                    surfaces_create(sphere, drops),
                    layer_create(sphere, drops, options)};
}

void solver_release(Solver *solver) {
    layer_destroy(solver->layer);
    surfaces_destroy(solver->surfaces, solver->drops);
    sphere_destroy(solver->sphere);
}

size_t solver_set_surfaces(Solver *solver, const double *modes) {
    surfaces_set(solver->surfaces, solver->drops, modes);
    for (size_t drop = 0; drop < solver->drops; drop++)
        if (!surface_is_sound(&solver->surfaces[drop])) return drop;
    layer_set(solver->layer, solver->surfaces);
    return solver->drops;
}

bool fluids_differ(size_t drops, const Fluid *fluids) {
    for (size_t drop = 0; drop < drops; drop++)
        if (fluids[drop].viscosity_ratio != 1) return true;
    return false;
}

void solver_physical_load(const Solver *solver, const double gravity[3], double *load) {
    const size_t nodes = solver->sphere->nodes;
    for (size_t drop = 0; drop < solver->drops; drop++, load += nodes) {
        const Surface *surface = &solver->surfaces[drop];
        const double tension = 1 / solver->fluids[drop].capillary;
        for (size_t i = 0; i < nodes; i++)
            load[i] = tension * surface->curvature[i] -
                      vec3_dot(vec3_from(gravity), vec3_at(surface->points, nodes, i));
    }
}

static double contrast(const Fluid *fluid) {
    return (1 - fluid->viscosity_ratio) / (1 + fluid->viscosity_ratio);
}

static double mean_load(const Surface *surface, const double *load) {
    return surface_integral(surface, load) / surface->area;
}

static double mean_normal_density(const Surface *surface, const double *density) {
    return surface_inner_product(surface, density, surface->normal) / surface->area;
}

static void apply_operator(void *context, const double *density, double *product) {
    const Solver *solver = context;
    const size_t size = 3 * solver->sphere->nodes;
    layer_apply(solver->layer, KERNEL_TRACTION, density, product);
#pragma omp parallel for if (solver->drops > 1)
    for (size_t drop = 0; drop < solver->drops; drop++) {
        const Surface *surface = &solver->surfaces[drop];
        const double beta = contrast(&solver->fluids[drop]), *q = density + size * drop;
        const double mean = mean_normal_density(surface, q);
        double *result = product + size * drop;
        rigid_part_add(surface, result, -1, result);
        for (size_t i = 0; i < size; i++)
            result[i] = q[i] + beta * (2 * result[i] + mean * surface->normal[i]);
    }
}

/* Surface tension has no net force or torque, but its quadrature does. That error moves a drop at a speed
 * that does not fall with lambda as the true ones do, so above this ratio only buoyancy is counted. */
static const double stiff_ratio = 10;

static void set_buoyancy(const Surface *surface, const double gravity[3], double *force) {
    const size_t nodes = surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), vec3_from(surface->centroid));
        vec3_put(force, nodes, i,
                 vec3_scale(-vec3_dot(vec3_from(gravity), r), vec3_at(surface->normal, nodes, i)));
    }
}

static void set_side(const Solver *solver, const Forcing *forcing, size_t drop, double *side) {
    const Surface *surface = &solver->surfaces[drop];
    const size_t nodes = solver->sphere->nodes;
    const double *load = forcing->load + nodes * drop, mean = mean_load(surface, load);
    const double ratio = solver->fluids[drop].viscosity_ratio, beta = contrast(&solver->fluids[drop]);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; i < nodes; i++)
            side[k * nodes + i] = (load[i] - mean) * surface->normal[k * nodes + i];
    if (ratio == 1) return;

    double *force = DUPLICATE(double, side, 3 * nodes), *traction = NEW(double, 3 * nodes);
    if (forcing->far_field) {
        far_field_add_traction(forcing->far_field, forcing->phase, nodes, surface->points, surface->normal,
                               traction);
        dense_add(3 * nodes, -mean_normal_density(surface, traction), surface->normal, traction);
    }
    for (size_t i = 0; i < 3 * nodes; i++) side[i] = 2 * (force[i] / (1 + ratio) - beta * traction[i]);
    rigid_part_add(surface, side, -1, side);
    if (forcing->gravity && ratio > stiff_ratio) set_buoyancy(surface, forcing->gravity, force);
    rigid_part_add(surface, force, 1, side);
    free(traction);
    free(force);
}

static Status solve_density(const Solver *solver, const Forcing *forcing, double *density,
                            size_t *iterations) {
    const size_t nodes = solver->sphere->nodes, size = 3 * nodes * solver->drops;
    const bool iterate = fluids_differ(solver->drops, solver->fluids);
    double *side = iterate ? SCRATCH(double, size) : density;
#pragma omp parallel for if (solver->drops > 1)
    for (size_t drop = 0; drop < solver->drops; drop++)
        set_side(solver, forcing, drop, side + 3 * nodes * drop);
    *iterations = 0;
    if (!iterate) return STATUS_OK;

    /* When the loads are constant and the far field is rigid, the side is the loads' rounding error. */
    double noise = 0;
    for (size_t drop = 0; drop < solver->drops; drop++)
        noise = hypot(noise, 1e-15 * dense_norm(nodes, forcing->load + nodes * drop) /
                                 (1 + solver->fluids[drop].viscosity_ratio));
    Solver context = *solver;
    const Operator matrix = {size, apply_operator, &context};
    const Status status =
        gmres_solve(&matrix, side, solver->tolerance * dense_norm(size, side) + noise, density, iterations);
    free(side);
    return status;
}

Status solver_solve(const Solver *solver, const Forcing *forcing, double *density, double *velocity,
                    size_t *iterations) {
    const size_t nodes = solver->sphere->nodes;
    TRY(solve_density(solver, forcing, density, iterations));
    layer_apply(solver->layer, KERNEL_VELOCITY, density, velocity);
    for (size_t drop = 0; forcing->far_field && drop < solver->drops; drop++)
        far_field_add_velocity(forcing->far_field, forcing->phase, nodes, solver->surfaces[drop].points,
                               velocity + 3 * nodes * drop);
    if (dense_is_finite(3 * nodes * solver->drops, velocity)) return STATUS_OK;
    return FAIL(STATUS_BREAKDOWN, "the velocity overflowed: scale the case's lengths and speeds nearer to 1");
}

/* The constant that was taken from a drop's load, which is the pressure that the layer lacks inside it. */
static double pressure_offset(const Solver *solver, const Forcing *forcing, const double *density,
                              size_t drop) {
    const Surface *surface = &solver->surfaces[drop];
    const size_t nodes = solver->sphere->nodes;
    double *traction = NEW(double, 3 * nodes);
    far_field_add_traction(forcing->far_field, forcing->phase, nodes, surface->points, surface->normal,
                           traction);
    const double deflated =
        mean_normal_density(surface, density + 3 * nodes * drop) / 2 - mean_normal_density(surface, traction);
    free(traction);
    return mean_load(surface, forcing->load + nodes * drop) +
           (1 - solver->fluids[drop].viscosity_ratio) * deflated;
}

void solver_probe(const Solver *solver, const Forcing *forcing, const double *density, size_t count,
                  const double *points, double *velocity, double *pressure) {
    layer_probe(solver->layer, density, count, points, velocity, pressure);
    far_field_add_velocity(forcing->far_field, forcing->phase, count, points, velocity);
    far_field_add_pressure(forcing->far_field, forcing->phase, count, points, pressure);
    for (size_t drop = 0; drop < solver->drops; drop++) {
        const double offset = pressure_offset(solver, forcing, density, drop);
#pragma omp parallel for if (count > 256)
        for (size_t i = 0; i < count; i++)
            if (surface_encloses(&solver->surfaces[drop], vec3_at(points, count, i)))
                pressure[i] = solver->fluids[drop].viscosity_ratio * pressure[i] + offset;
    }
}
