#include "stokes/far_check.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

enum { SAMPLES = 32 };

/* What may be left of terms that should cancel, over their size. */
static const double ROUNDING = 1e-9;

Singularity far_field_singularity(const FarField *far_field, const Surface *surface, const Flow **flow) {
    Singularity nearest = {.distance = INFINITY};
    for (size_t index = 0; index < far_field->count; index++)
        for (size_t k = 0; k < 4; k++) {
            const Flow *own = &far_field->flows[index];
            const Singularity found = formula_singularity(k < 3 ? &own->formula[k] : &own->stress, surface);
            if (found.distance >= nearest.distance) continue;
            nearest = found;
            *flow = own;
        }
    return nearest;
}

/* Derivatives at the samples, in steps of the drop's radius, so that all are speeds. */
typedef struct {
    double points[3 * SAMPLES], radius;
    double size; /* the largest of any, or a small part of the speed itself */
} Samples;

static void add_derivative(Samples *samples, const Formula *formula, size_t order, Vec3 direction,
                           double factor, double sum[SAMPLES]) {
    double series[(FORMULA_ORDER + 1) * SAMPLES];
    formula_series(formula, FORMULA_ORDER, vec3_scale(samples->radius, direction), SAMPLES, samples->points,
                   series);
    for (size_t i = 0; i < COUNT_OF(series); i++)
        samples->size = fmax(samples->size, fabs(series[i]) * (i < SAMPLES ? 1e-4 : 1));
    dense_add(SAMPLES, factor, series + order * SAMPLES, sum);
}

/* Adds a factor times the slope along an axis of the Laplacian. The third derivatives along a + b and a - b
 * add up to twice that along a, and six times the mixed one. */
static void add_slope_of_laplacian(Samples *samples, const Formula *formula, size_t axis, double factor,
                                   double sum[SAMPLES]) {
    const Vec3 a = vec3_axis(axis);
    add_derivative(samples, formula, 3, a, 2 * factor, sum);
    for (size_t other = 1; other < 3; other++) {
        const Vec3 b = vec3_axis((axis + other) % 3);
        add_derivative(samples, formula, 3, vec3_add(a, b), factor, sum);
        add_derivative(samples, formula, 3, vec3_sub(a, b), factor, sum);
    }
}

static Status check_finite(const Flow *flow, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    double *velocity = NEW(double, 3 * nodes);
    if (flow->effect) formula_series(&flow->stress, 0, (Vec3){0}, nodes, surface->points, velocity);
    flow_add_velocity(flow, 1, nodes, surface->points, velocity);
    size_t node = 0;
    while (node < nodes && vec3_norm(vec3_at(velocity, nodes, node)) < 1e100) node++;
    free(velocity);
    if (node == nodes) return STATUS_OK;
    const Vec3 point = vec3_at(surface->points, nodes, node);
    return FAIL(STATUS_BAD_INPUT, "is not finite at (%.4g, %.4g, %.4g)", point.x, point.y, point.z);
}

Status flow_check_on_drop(const Flow *flow, const Surface *surface) {
    if (!flow_is_formula(flow)) return flow->effect ? check_finite(flow, surface) : STATUS_OK;
    TRY(check_finite(flow, surface));
    const size_t nodes = surface->sphere->nodes;
    Samples samples = {.radius = surface_radius(surface)};
    for (size_t i = 0; i < SAMPLES; i++)
        vec3_put(samples.points, SAMPLES, i,
                 vec3_at(surface->points, nodes, i * (nodes - 1) / (SAMPLES - 1)));
    double divergence[SAMPLES] = {0}, curl[3 * SAMPLES] = {0};
    for (size_t i = 0; i < 3; i++) {
        const size_t j = (i + 1) % 3, k = (i + 2) % 3;
        add_derivative(&samples, &flow->formula[i], 1, vec3_axis(i), 1, divergence);
        add_slope_of_laplacian(&samples, &flow->formula[k], j, 1, curl + i * SAMPLES);
        add_slope_of_laplacian(&samples, &flow->formula[j], k, -1, curl + i * SAMPLES);
    }
    for (size_t i = 0; i < SAMPLES; i++) {
        const Vec3 point = vec3_at(samples.points, SAMPLES, i);
        const double turning = vec3_norm(vec3_at(curl, SAMPLES, i));
        if (!(fabs(divergence[i]) <= ROUNDING * samples.size))
            return FAIL(
                STATUS_BAD_INPUT,
                "is not a Stokes flow: its divergence, which must be 0, is %.3g at (%.4g, %.4g, %.4g)",
                divergence[i] / samples.radius, point.x, point.y, point.z);
        if (!(turning <= ROUNDING * samples.size))
            return FAIL(STATUS_BAD_INPUT,
                        "is not a Stokes flow: no pressure balances it, since the curl of its Laplacian, "
                        "which must be 0, has the size %.3g at (%.4g, %.4g, %.4g)",
                        turning / pow(samples.radius, 3), point.x, point.y, point.z);
    }
    return STATUS_OK;
}

static void sample_flow(const void *flow, size_t count, const double *points, double *velocity,
                        double *gradient) {
    flow_add_velocity(flow, 1, count, points, velocity);
    flow_add_gradient(flow, 1, count, points, gradient);
}

Status flow_check_in_domain(const Flow *flow, const Surface *surface, const Domain *domain) {
    if (!domain->kind || flow->port) return STATUS_OK;
    const SampledFlow sampled = {flow, sample_flow,
                                 flow_speed(flow, surface->sphere->nodes, surface->points)};
    return domain->kind->admits(domain, &sampled, vec3_from(surface->centroid));
}
