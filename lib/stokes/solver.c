/* With beta = (1 - lambda)/(1 + lambda), the equation is q + 2 beta K q = rhs. Its operator has the
 * eigenvalue 1 + beta on the six rigid motions, which vanishes as lambda grows, and 1 - beta on n, which
 * vanishes at lambda = 0. Both are moved to 1. The rigid part P q is known beforehand, since q has the
 * jump's force and torque; and adding a multiple of n to the equation only shifts the inner pressure:
 *
 *     q + 2 beta (I - P) K q + beta n mean(q.n) = (I - P) rhs + P jump.
 *
 * This is Wielandt's deflation, as in Pozrikidis, Boundary Integral and Singularity Methods for Linearized
 * Viscous Flow (1992). */
#include "stokes/solver.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "stokes/gmres.h"
#include "stokes/refinement.h"
#include "stokes/rigid.h"
#include "surface/calculus.h"
#include "surface/nearest.h"

/* The tolerances of the rough layers, and how far the operator then errs. The near rules and the fast
 * multipole method meet their tolerance at the worst target, and are far better over a whole vector.
 * rough_layers_keep_the_tolerance holds that, in test_stokes.c. */
static const struct { double tolerance, error; } ROUGH[ROUGH_LAYERS] = {{1e-2, 1e-3}, {1e-4, SINGLE_ERROR}};

/* A viscous drop deforms lambda times slower than the flow that it nearly cancels, so it needs as many more
 * digits. */
static bool single_suffices(size_t drops, const Fluid *fluids, double tolerance, double error) {
    for (size_t drop = 0; drop < drops; drop++)
        if (tolerance < error * fmax(1, fluids[drop].viscosity_ratio / 10)) return false;
    return true;
}

Solver solver_create(int degree, size_t drops, const Fluid *fluids, const Domain *domain,
                     const LayerOptions *options) {
    Sphere *sphere = sphere_create(degree);
    LayerOptions own = *options;
    own.single = single_suffices(drops, fluids, options->tolerance, SINGLE_ERROR);
    own.remainder = domain->remainder;
    Solver solver = {sphere,
                     drops,
                     fluids,
                     options->tolerance,
                     *domain,
                     surfaces_create(sphere, drops),
                     .layer = layer_create(sphere, drops, &own)};
    const bool splits = options->quadrature == QUADRATURE_SPECTRAL && !own.remainder &&
                        single_suffices(drops, fluids, options->tolerance, SINGLE_VALUE_ERROR);
    own.single = own.only_values = true;
    solver.for_velocity = splits ? layer_create(sphere, drops, &own) : solver.layer;
    own.only_values = false;
    while (options->quadrature == QUADRATURE_SPECTRAL && fluids_differ(drops, fluids) &&
           solver.rough_count < ROUGH_LAYERS) {
        own.tolerance = ROUGH[solver.rough_count].tolerance;
        if (own.tolerance <= options->tolerance) break;
        solver.rough[solver.rough_count++] = layer_create(sphere, drops, &own);
    }
    return solver;
}

void solver_release(Solver *solver) {
    if (solver->for_velocity != solver->layer) layer_destroy(solver->for_velocity);
    layer_destroy(solver->layer);
    for (size_t i = 0; i < solver->rough_count; i++) layer_destroy(solver->rough[i]);
    neighbours_release(&solver->neighbours);
    surfaces_destroy(solver->surfaces, solver->drops);
    sphere_destroy(solver->sphere);
}

static void set_layer(const Solver *solver, Layer *layer) {
    layer_set_lattice(layer, &solver->domain.lattice);
    layer_set(layer, solver->surfaces);
}

size_t solver_set_surfaces(Solver *solver, const double *modes) {
    surfaces_set(solver->surfaces, solver->drops, modes);
    for (size_t drop = 0; drop < solver->drops; drop++)
        if (!surface_is_sound(&solver->surfaces[drop])) return drop;
    neighbours_release(&solver->neighbours);
    solver->neighbours = neighbours_create(&solver->domain, solver->surfaces, solver->drops);
    set_layer(solver, solver->layer);
    set_layer(solver, solver->for_velocity);
    for (size_t i = 0; i < solver->rough_count; i++) set_layer(solver, solver->rough[i]);
    return solver->drops;
}

bool fluids_differ(size_t drops, const Fluid *fluids) {
    for (size_t drop = 0; drop < drops; drop++)
        if (fluids[drop].viscosity_ratio != 1) return true;
    return false;
}

static double mean_normal_part(const Surface *surface, const double *field) {
    return surface_inner_product(surface, field, surface->normal) / surface->area;
}

typedef struct {
    const Solver *solver;
    Layer *layer;
} Equation;

static void apply_operator(void *context, const double *density, double *product) {
    const Equation *equation = context;
    const Solver *solver = equation->solver;
    const size_t size = 3 * solver->sphere->nodes;
    layer_apply(equation->layer, KERNEL_TRACTION, density, product);
#pragma omp parallel for if (solver->drops > 1)
    for (size_t drop = 0; drop < solver->drops; drop++) {
        const Surface *surface = &solver->surfaces[drop];
        const double beta = fluid_contrast(&solver->fluids[drop]), *q = density + size * drop;
        const double mean = mean_normal_part(surface, q);
        double *result = product + size * drop;
        rigid_part_add(surface, result, -1, result);
        for (size_t i = 0; i < size; i++)
            result[i] = q[i] + beta * (2 * result[i] + mean * surface->normal[i]);
    }
}

/* The mean normal part of a traction moves no fluid, and at small Ca would cost digits. */
static void remove_pressure(const Surface *surface, double *traction) {
    dense_add(3 * surface->sphere->nodes, -mean_normal_part(surface, traction), surface->normal, traction);
}

static void set_rhs(const Solver *solver, const Forcing *forcing, size_t drop, double *rhs) {
    const Surface *surface = &solver->surfaces[drop];
    const size_t nodes = solver->sphere->nodes, size = 3 * nodes;
    const double ratio = solver->fluids[drop].viscosity_ratio, beta = fluid_contrast(&solver->fluids[drop]);
    memcpy(rhs, forcing->jump + size * drop, size * sizeof *rhs);
    remove_pressure(surface, rhs);
    if (ratio == 1 && !forcing->resultant) return;

    double *force = DUPLICATE(double, forcing->resultant ? forcing->resultant + size *drop : rhs, size);
    double *traction = NEW(double, size);
    remove_pressure(surface, force);
    if (forcing->far_field && ratio != 1) {
        far_field_add_traction(forcing->far_field, forcing->phase, surface, traction);
        remove_pressure(surface, traction);
    }
    for (size_t i = 0; i < size; i++) rhs[i] = 2 * (rhs[i] / (1 + ratio) - beta * traction[i]);
    dense_add(size, -1, rhs, force);
    rigid_part_add(surface, force, 1, rhs);
    FREE(traction, force);
}

static Status solve_density(const Solver *solver, const Forcing *forcing, Guess *guess, double *density,
                            size_t *iterations) {
    const size_t nodes = solver->sphere->nodes, size = 3 * nodes * solver->drops;
    const bool iterate = fluids_differ(solver->drops, solver->fluids);
    double *rhs = iterate ? SCRATCH(double, size) : density;
#pragma omp parallel for if (solver->drops > 1)
    for (size_t drop = 0; drop < solver->drops; drop++)
        set_rhs(solver, forcing, drop, rhs + 3 * nodes * drop);
    *iterations = 0;
    if (!iterate) return STATUS_OK;

    /* When the jumps are pure pressures and the far field is rigid, only their rounding error is left. */
    double noise = 0;
    for (size_t drop = 0; drop < solver->drops; drop++)
        noise = hypot(noise, 1e-15 * dense_norm(3 * nodes, forcing->jump + 3 * nodes * drop) /
                                 (1 + solver->fluids[drop].viscosity_ratio));
    Equation equation = {solver, solver->layer}, rough_equations[ROUGH_LAYERS];
    RoughOperator rough[ROUGH_LAYERS];
    const Remainder *remainder = solver->domain.remainder;
    for (size_t i = 0; i < solver->rough_count; i++) {
        rough_equations[i] = (Equation){solver, solver->rough[i]};
        rough[i] = (RoughOperator){{size, apply_operator, &rough_equations[i]},
                                   ROUGH[i].error,
                                   remainder && remainder->needs_smooth_density};
    }
    if (guess) guess_predict(guess, solver->surfaces, rhs, solver->tolerance, density);
    const Status status =
        refinement_solve(&(Operator){size, apply_operator, &equation}, solver->rough_count, rough, rhs,
                         solver->tolerance * dense_norm(size, rhs) + noise, density, iterations);
    if (guess && status == STATUS_OK) guess_record(guess, solver->surfaces, rhs, density);
    free(rhs);
    return status;
}

Status solver_solve(const Solver *solver, const Forcing *forcing, Guess *guess, double *density,
                    double *velocity, size_t *iterations) {
    const size_t nodes = solver->sphere->nodes;
    TRY(solve_density(solver, forcing, guess, density, iterations));
    layer_apply(solver->for_velocity, KERNEL_VELOCITY, density, velocity);
    for (size_t drop = 0; forcing->far_field && drop < solver->drops; drop++)
        far_field_add_velocity(forcing->far_field, forcing->phase, nodes, solver->surfaces[drop].points,
                               velocity + 3 * nodes * drop);
    if (dense_is_finite(3 * nodes * solver->drops, velocity)) return STATUS_OK;
    return FAIL(STATUS_BREAKDOWN, "the velocity overflowed: scale the case's lengths and speeds nearer to 1");
}

/* (1 - lambda) f- = jump - q, but this near 1 the division would magnify the solver's error too much. */
static bool is_nearly_matched(const Fluid *fluid) {
    return fabs(1 - fluid->viscosity_ratio) < 0.05;
}

void solver_inner_traction(const Solver *solver, const Forcing *forcing, const double *density,
                           double *inner) {
    const size_t size = 3 * solver->sphere->nodes;
    bool any_matched = false;
    for (size_t drop = 0; drop < solver->drops; drop++)
        any_matched |= is_nearly_matched(&solver->fluids[drop]);
    if (any_matched) layer_apply(solver->layer, KERNEL_TRACTION, density, inner);
#pragma omp parallel for if (solver->drops > 1)
    for (size_t drop = 0; drop < solver->drops; drop++) {
        const Surface *surface = &solver->surfaces[drop];
        const double *q = density + size * drop, *jump = forcing->jump + size * drop;
        double *own = inner + size * drop;
        if (is_nearly_matched(&solver->fluids[drop])) {
            dense_add(size, -0.5, q, own);
            if (forcing->far_field) far_field_add_traction(forcing->far_field, forcing->phase, surface, own);
        } else {
            for (size_t i = 0; i < size; i++)
                own[i] = (jump[i] - q[i]) / (1 - solver->fluids[drop].viscosity_ratio);
        }
        remove_pressure(surface, own);
        rigid_part_add(surface, own, -1, own);
    }
}

/* The gradient of pressure that bears the net force in a periodic box. */
static Vec3 mean_slope(const Solver *solver, const double *density) {
    double force[3] = {0};
    if (!lattice_exists(&solver->domain.lattice)) return (Vec3){0};
    for (size_t row = 0; row < 3 * solver->drops; row++)
        force[row % 3] += surface_integral(&solver->surfaces[row / 3], density + solver->sphere->nodes * row);
    return vec3_scale(-1 / solver->domain.lattice.volume, vec3_from(force));
}

/* The constant that was taken from a drop's jump, which is the pressure that the layer lacks inside it. */
static double pressure_offset(const Solver *solver, const Forcing *forcing, const double *density,
                              size_t drop) {
    const Surface *surface = &solver->surfaces[drop];
    const size_t nodes = solver->sphere->nodes;
    double *traction = NEW(double, 3 * nodes);
    far_field_add_traction(forcing->far_field, forcing->phase, surface, traction);
    double deflated = mean_normal_part(surface, density + 3 * nodes * drop) / 2 -
                      mean_normal_part(surface, traction),
           first[3];
    vec3_to(first, vec3_at(surface->points, nodes, 0));
    far_field_add_pressure(forcing->far_field, forcing->phase, vec3_from(solver->surfaces->centroid), 1,
                           first, &deflated);
    free(traction);
    return mean_normal_part(surface, forcing->jump + 3 * nodes * drop) +
           (1 - solver->fluids[drop].viscosity_ratio) * deflated;
}

void solver_probe(const Solver *solver, const Forcing *forcing, const double *density, size_t count,
                  const double *points, double *velocity, double *pressure) {
    layer_probe(solver->layer, &STOKES, density, count, points, velocity, pressure);
    far_field_add_velocity(forcing->far_field, forcing->phase, count, points, velocity);
    far_field_add_pressure(forcing->far_field, forcing->phase, vec3_from(solver->surfaces->centroid), count,
                           points, pressure);
    const Vec3 slope = mean_slope(solver, density);
    for (size_t drop = 0; drop < solver->drops; drop++) {
        const Surface *surface = &solver->surfaces[drop];
        const double offset = pressure_offset(solver, forcing, density, drop),
                     ratio = solver->fluids[drop].viscosity_ratio;
#pragma omp parallel for if (count > 256)
        for (size_t i = 0; i < count; i++) {
            /* The traction counts the mean slope from the centroid of the image that the point is in. */
            const Vec3 point = vec3_at(points, count, i),
                       apart = lattice_wrap(&solver->domain.lattice,
                                            vec3_sub(point, vec3_from(surface->centroid)));
            if (surface_encloses(surface, vec3_add(vec3_from(surface->centroid), apart)))
                pressure[i] =
                    ratio * pressure[i] + offset + (1 - ratio) * vec3_dot(slope, vec3_sub(point, apart));
        }
    }
}
