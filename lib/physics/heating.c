/* Fields of tension that are fixed in space, as from heating. Each adds its amplitude times its formula to
 * the tension of every drop. */
#include "base/memory.h"
#include "base/vec3.h"
#include "physics/tension.h"
#include "surface/calculus.h"

enum { NORMAL_SLOPE, WORK };

static void prepare(const Site *site) {
    const Drop *drop = site->drop;
    const size_t nodes = site->surface->sphere->nodes;
    SCOPED double *values = SCRATCH(double, 4 * nodes);
    for (size_t i = 0; i < nodes; i++) site->work[NORMAL_SLOPE][i] = 0;
    for (size_t index = 0; index < drop->far_field->count; index++) {
        const Flow *flow = &drop->far_field->flows[index];
        if (flow->effect != site->effect) continue;
        const double amplitude = flow_amplitude(flow, drop->phase);
        formula_gradient(&flow->stress, nodes, site->surface->points, values);
        for (size_t i = 0; i < nodes; i++) {
            const Vec3 slope = vec3_at(values + nodes, nodes, i),
                       normal = vec3_at(site->surface->normal, nodes, i);
            drop->tension.value[i] += amplitude * values[i];
            site->work[NORMAL_SLOPE][i] += amplitude * vec3_dot(slope, normal);
            vec3_add_at(drop->tension.gradient, nodes, i, amplitude, vec3_tangential(slope, normal));
        }
    }
}

/* A displacement moves the surface through the fields. */
static void add_source(const Site *site, const Adjoint *adjoint) {
    const size_t nodes = site->surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++)
        adjoint->source[i] -= site->work[NORMAL_SLOPE][i] * gradient_trace(adjoint->flow.gradient, nodes, i);
}

static Status check(const Site *site, Occasion occasion) {
    if (occasion != CHECK_STEP || !tension_is_spent(site->drop)) return STATUS_OK;
    return FAIL(STATUS_BREAKDOWN,
                "the tension has fallen to zero on part of drop '%s'; weaken the fields of tension",
                site->drop->name);
}

static double by_amplitude(const Site *site, const Adjoint *adjoint, const Flow *flow) {
    const size_t nodes = site->surface->sphere->nodes;
    SCOPED double *values = SCRATCH(double, nodes);
    formula_series(&flow->stress, 0, (Vec3){0}, nodes, site->surface->points, values);
    return by_change_of_tension(site, adjoint, values);
}

/* A uniform change of the tension acts on a deformed drop alone, and counts for less than a gradient. */
static double speed(const Flow *flow, const Fluid *fluid, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    const double uniform_part = 0.1;
    SCOPED double *values = SCRATCH(double, 4 * nodes);
    formula_gradient(&flow->stress, nodes, surface->points, values);
    const double difference = surface_root_mean_square(surface, values + nodes) * surface_radius(surface) +
                              uniform_part * fabs(surface_integral(surface, values)) / surface->area;
    return difference / (3 + 4.5 * fluid->viscosity_ratio);
}

static const Drive MARANGONI = {
    "marangoni",
    "A field of tension, as from heating. Amplitude(t) times tension(x) is added to every drop's own.",
    "tension",
    "N/m",
    "What is added to the tension at amplitude 1. The other keys are those of a flow, but for `velocity`.",
    by_amplitude,
    speed};

const Effect heating_effect = {"heating",     .drive = &MARANGONI, .outputs = {&TENSION_OUTPUT},
                               .work = WORK,  .prepare = prepare,  .adjoint = add_source,
                               .check = check};
