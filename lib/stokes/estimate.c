#include "stokes/estimate.h"

#include "base/dense.h"
#include "base/memory.h"
#include "surface/calculus.h"

/* Unless the viscosity ratio is 1, an error in the density feeds back on itself: across a slender drop, by
 * this much for each unit of anisotropy, and across a film that the grid misses, by up to the second figure.
 * Both are fitted to the cases of `make bench BENCH=estimate`, and test_estimate.c holds them on quicker
 * ones. */
static const double SLENDER_GAIN = 0.25, FILM_GAIN = 4;

/* A series shorter than this has no tail to extrapolate, since its top degrees may hold the whole solution.
 */
enum { SHORTEST_TAIL = 6 };

/* The root mean square, on the unit sphere, of one degree of a vector field. */
static double degree_size(const Sphere *sphere, const double *modes, int degree) {
    double sum = 0;
    for (size_t k = 0; k < 3; k++) {
        const double *first = modes + k * sphere->modes + mode_index(degree, -degree);
        sum += dense_dot(2 * (size_t)degree + 1, first, first);
    }
    return sqrt(sum / (4 * M_PI));
}

/* On a sphere of radius R, degree n of q J drives a velocity near q J / ((2n + 1) R). */
static double driven_speed(const Surface *surface, const double *modes, int first, int last) {
    double speed = 0;
    for (int n = first; n <= last; n++)
        speed = hypot(speed, degree_size(surface->sphere, modes, n) / (2 * n + 1));
    return speed / surface_radius(surface);
}

/* The speed that the degrees beyond the series would drive. The nodes show some of them, but are blind to
 * others, so the top of the series is extrapolated too, in pairs of degrees since symmetry may leave every
 * second one empty. */
static double missing_speed(const Surface *surface, const double *density, const double *modes) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    const int p = sphere->degree;
    SCOPED double *held = SCRATCH(double, 3 * nodes);
    double squares = 0;
    sphere_synthesize(sphere, 3, modes, held);
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 miss =
            vec3_step(vec3_at(held, nodes, i), -surface->jacobian[i], vec3_at(density, nodes, i));
        squares += surface->weight[i] / surface->jacobian[i] * vec3_dot(miss, miss);
    }
    const double seen = sqrt(squares / (4 * M_PI)) / ((2 * p + 3) * surface_radius(surface));
    if (p < SHORTEST_TAIL) return seen;
    const double top = driven_speed(surface, modes, p - 1, p),
                 below = driven_speed(surface, modes, p - 3, p - 2);
    return fmax(seen, top < below ? top * top / below : top);
}

/* The speed to measure errors against: that of the surface, with three exceptions. A uniform stream that
 * carries the drop may count for only so much. A drop that is coming to rest is held to a part of its earlier
 * speed. And one at rest is not held to the rounding error of its stresses. */
static double reference_speed(const Solver *solver, const Forcing *forcing, size_t drop,
                              const double *velocity, EstimateMemory *memory) {
    const double most_for_stream = 10, part_of_earlier = 0.1, rounding = 1e-7;
    const Surface *surface = &solver->surfaces[drop];
    const size_t nodes = solver->sphere->nodes;
    SCOPED double *part = NEW(double, 3 * nodes);
    if (forcing->far_field)
        far_field_add_velocity(forcing->far_field, forcing->phase, nodes, surface->points, part);
    const double far = surface_root_mean_square(surface, part);
    dense_add(3 * nodes, -1, velocity, part);
    const double disturbance = surface_root_mean_square(surface, part);
    for (size_t k = 0; k < 3; k++) {
        const double mean = surface_integral(surface, velocity + k * nodes) / surface->area;
        for (size_t i = k * nodes; i < (k + 1) * nodes; i++) part[i] = velocity[i] - mean;
    }
    const double own = fmax(disturbance, surface_root_mean_square(surface, part));

    const double speed = fmin(surface_root_mean_square(surface, velocity), most_for_stream * own);
    const double stress = surface_root_mean_square(surface, forcing->jump + 3 * nodes * drop);
    memory->top_speed = fmax(memory->top_speed, speed);
    return fmax(speed, part_of_earlier * memory->top_speed) +
           rounding * (far + stress * surface_radius(surface) / (1 + solver->fluids[drop].viscosity_ratio));
}

/* A residual costs as much as a drop's self-interaction, and changes slowly with its shape. */
static void renew_residuals(const Solver *solver, EstimateMemory *memory) {
    const double anisotropy_change = 1.05, tail_change = 2, negligible_tail = 1e-7;
    SCOPED bool *stale = NEW(bool, solver->drops);
    SCOPED double *residual = NEW(double, solver->drops);
    for (size_t drop = 0; drop < solver->drops; drop++) {
        const Surface *surface = &solver->surfaces[drop];
        const double tail = fmax(surface_tail(surface), negligible_tail);
        stale[drop] = memory[drop].anisotropy == 0 ||
                      fabs(log(surface->anisotropy / memory[drop].anisotropy)) > log(anisotropy_change) ||
                      fabs(log(tail / memory[drop].tail)) > log(tail_change);
        if (stale[drop])
            memory[drop] = (EstimateMemory){0, surface->anisotropy, tail, memory[drop].top_speed};
    }
    layer_residuals(solver->for_velocity, stale, residual);
    for (size_t drop = 0; drop < solver->drops; drop++)
        if (stale[drop]) memory[drop].residual = residual[drop];
}

/* In speeds, except for the shape's part. */
static ErrorParts own_errors(const Surface *surface, const Fluid *fluid, const double *density,
                             double residual, int lower_degree) {
    const double gain = 1 + SLENDER_GAIN * fabs(fluid_contrast(fluid)) * (surface->anisotropy - 1);
    const Sphere *sphere = surface->sphere;
    SCOPED double *modes = SCRATCH(double, 3 * sphere->modes);
    surface_to_amount(surface, 3, density, modes);
    return (ErrorParts){.density = gain * missing_speed(surface, density, modes),
                        .shape = surface_tail(surface),
                        .quadrature = residual * surface_root_mean_square(surface, density),
                        .density_if_lower =
                            gain * driven_speed(surface, modes, lower_degree + 1, sphere->degree)};
}

static double shape_tail_at(const Surface *surface, int degree) {
    double tail = 0;
    for (int n = degree - 1; n <= surface->sphere->degree; n++)
        tail = hypot(tail, degree_size(surface->sphere, surface->modes, n));
    return tail / degree_size(surface->sphere, surface->modes, 1);
}

/* The flow of the harmonics that a drop lacks dies out within a few grid spacings, and a gap of more than
 * this many radii is no film, nor the dimple that one has just left. */
static const double WIDEST_FILM = 0.6;

static double reach_of_errors(const Surface *surface) {
    return surface_radius(surface) * fmax(WIDEST_FILM, 3.0 / surface->sphere->degree);
}

/* Raises a drop's parts for its neighbours within the range, whose own are own[drop]. Returns how far the
 * grid misses its films: from 0, up to 1 for one that is much narrower than its spacing. */
static double add_neighbours(const Neighbours *neighbours, size_t drop, double range, const ErrorParts *own,
                             ErrorParts *parts) {
    const Surface *surface = &neighbours->surfaces[drop];
    const double radius = surface_radius(surface);
    double film = 0;
    size_t count = 0;
    SCOPED Neighbour *found = neighbours_find(neighbours, drop, range, &count);
    for (const Neighbour *other = found; other < found + count; other++) {
        if (other->least_gap >
            fmax(reach_of_errors(surface), reach_of_errors(&neighbours->surfaces[other->drop])))
            continue;
        const Contact contact = neighbour_contact(surface, other);
        const double gap = fmax(contact.distance, 0);
        const double spacing_squared = contact.here.jacobian * pow(M_PI / (double)surface->sphere->rings, 2);
        film = fmax(film, spacing_squared / (spacing_squared + 2 * gap * radius));
        parts->closeness = fmax(parts->closeness, fmin(1, 2 - 2 * gap / (WIDEST_FILM * radius)));
        if (!other->surface) continue;
        /* A close drop's error gathers at the film, where a smaller drop meets more of it than its mean. */
        const double size = surface_radius(other->surface),
                     share = exp(-gap * surface->sphere->degree / size) * size / radius;
        parts->density = fmax(parts->density, share * own[other->drop].density);
        parts->density_if_lower = fmax(parts->density_if_lower, share * own[other->drop].density_if_lower);
    }
    return film;
}

void estimate_errors(const Solver *solver, const Forcing *forcing, const double *density,
                     const double *velocity, int lower_degree, EstimateMemory *memory, ErrorParts *parts) {
    const size_t size = 3 * solver->sphere->nodes;
    renew_residuals(solver, memory);
    SCOPED ErrorParts *own = NEW(ErrorParts, solver->drops);
    double reach = 0;
#pragma omp parallel for reduction(max : reach) if (solver->drops > 1)
    for (size_t drop = 0; drop < solver->drops; drop++) {
        own[drop] = own_errors(&solver->surfaces[drop], &solver->fluids[drop], density + size * drop,
                               memory[drop].residual, lower_degree);
        reach = fmax(reach, reach_of_errors(&solver->surfaces[drop]));
    }
#pragma omp parallel for schedule(dynamic) if (solver->drops > 1)
    for (size_t drop = 0; drop < solver->drops; drop++) {
        const Surface *surface = &solver->surfaces[drop];
        ErrorParts near = own[drop];
        const double film = add_neighbours(&solver->neighbours, drop, reach, own, &near);
        const double speed = reference_speed(solver, forcing, drop, velocity + size * drop, &memory[drop]);
        const double per_speed = speed > 0 ? 1 / speed : 0;
        const double gain = per_speed * (1 + FILM_GAIN * fabs(fluid_contrast(&solver->fluids[drop])) * film);
        parts[drop] = (ErrorParts){gain * near.density,
                                   own[drop].shape,
                                   per_speed * own[drop].quadrature,
                                   gain * near.density_if_lower,
                                   shape_tail_at(surface, lower_degree),
                                   near.closeness};
    }
}
