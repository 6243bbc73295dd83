#include "model/scales.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/vec3.h"
#include "model/surfactant.h"
#include "surface/calculus.h"

double capillary_rate(const Fluid *fluid, double radius, int n) {
    const double ratio = fluid->viscosity_ratio, d = n;
    return d * (d + 1) * (d - 1) * (d + 2) * (2 * d + 1) * (1 + ratio) /
           (fluid->capillary * radius * (2 * (d * d - 1) * ratio + 2 * d * d + 1) *
            (2 * d * (d + 2) + (2 * d * d + 4 * d + 3) * ratio));
}

double elastic_stiffness(const Fluid *fluid, const Surface *surface, const Tension *tension) {
    const double radius = surface->least_stretch, n = surface->sphere->degree;
    const double modulus =
        tension ? tension->modulus
                : -surfactant_factor(&fluid->surfactant, 1).by_concentration / fluid->capillary;
    Fluid tightest = *fluid;
    if (tension) tightest.capillary = 1 / fmax(tension->most, 0);
    return fmax(capillary_rate(&tightest, radius, surface->sphere->degree),
                modulus * n * (n + 1) / ((2 * n + 1) * (1 + fluid->viscosity_ratio) * radius));
}

double diffusive_stiffness(const Fluid *fluid, const Surface *surface) {
    const double n = surface->sphere->degree;
    return fluid->surfactant.diffusivity * n * (n + 1) / pow(surface->least_stretch, 2);
}

double drop_stiffness(const Fluid *fluid, const Surface *surface, const Tension *tension) {
    return elastic_stiffness(fluid, surface, tension) + diffusive_stiffness(fluid, surface);
}

/* A uniform change of the tension acts on a deformed drop alone, and counts for less than a gradient. */
double imposed_speed(const Flow *flow, const Fluid *fluid, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    if (!flow_is_tension(flow)) return flow_speed(flow, nodes, surface->points);
    const double uniform_part = 0.1;
    double *values = SCRATCH(double, 4 * nodes);
    formula_gradient(&flow->tension, nodes, surface->points, values);
    const double difference = surface_root_mean_square(surface, values + nodes) * surface_radius(surface) +
                              uniform_part * fabs(surface_integral(surface, values)) / surface->area;
    free(values);
    return difference / (3 + 4.5 * fluid->viscosity_ratio);
}

double natural_time(const Problem *problem, const Surface *surfaces) {
    if (problem_is_unsteady(problem)) return problem_duration(problem);
    double rate = 0;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Surface *surface = &surfaces[drop];
        const Fluid *fluid = &problem->fluids[drop];
        const double radius = surface_radius(surface);
        double speed = fmax(fabs(problem->cost.normal_target),
                            vec3_norm(vec3_from(fluid->buoyancy)) * radius * radius / 3);
        for (const Flow *flow = problem->far_field.flows;
             flow && flow < problem->far_field.flows + problem->far_field.count; flow++)
            speed = fmax(speed, fabs(flow->amplitude[0]) * imposed_speed(flow, fluid, surface));
        rate = fmax(rate, fmax(speed / radius, capillary_rate(fluid, radius, 2)));
    }
    /* Where nothing moves, there is no unit but the case's own. */
    return rate > 0 ? 1 / rate : 1;
}

/* The amplitude to plan for. Bounds far above the first guess are more likely a formality than a forecast. */
static double planned_amplitude(const Flow *flow) {
    const double lower = isfinite(flow->lower) ? fabs(flow->lower) : 0;
    const double upper = isfinite(flow->upper) ? fabs(flow->upper) : 0;
    return fmax(flow->first_peak, fmin(fmax(lower, upper), 4 * fmax(flow->first_peak, 1)));
}

/* A bound on the velocity gradient at one drop, from the far field and from its own buoyancy. */
static double strain_rate(const Problem *problem, const Fluid *fluid, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    double *entries = SCRATCH(double, 9 * nodes);
    double rate = vec3_norm(vec3_from(fluid->buoyancy)) * surface->top_stretch / 3;
    for (size_t f = 0; f < problem->far_field.count; f++) {
        const Flow *flow = &problem->far_field.flows[f];
        memset(entries, 0, 9 * nodes * sizeof *entries);
        flow_add_gradient(flow, 1, nodes, surface->points, entries);
        double largest = 0;
        for (size_t i = 0; i < nodes; i++) {
            double squares = 0;
            for (size_t k = 0; k < 9; k++) squares += entries[k * nodes + i] * entries[k * nodes + i];
            largest = fmax(largest, squares);
        }
        /* The flow that a field of tension drives turns within a third of a radius. */
        rate += planned_amplitude(flow) *
                (flow_is_tension(flow) ? 3 * imposed_speed(flow, fluid, surface) / surface_radius(surface)
                                       : sqrt(largest));
    }
    free(entries);
    return rate;
}

/* How many times stiffer than it starts a drop may get. It thins as the flow deforms it, and is three times
 * as stiff just short of breaking up. A close neighbour's surface stiffens its own; and a thin film bends
 * against the drops' viscosity alone, so the less that is, the stiffer it gets. */
static double stability_margin(const Problem *problem, size_t drop, double speed) {
    const Fluid *fluid = &problem->fluids[drop];
    const double film = 1 + 1 / fmax(fluid->viscosity_ratio, 0.1);
    return (problem_has_gaps(problem) ? fmax(3, film) : 2) + 2 * fmin(1, 3 * fluid->capillary * speed);
}

Rates forecast_rates(const Problem *problem, const Surface *surfaces) {
    Rates rates = {0, 0};
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Surface *surface = &surfaces[drop];
        const double strain = strain_rate(problem, &problem->fluids[drop], surface);
        const double relaxation = capillary_rate(&problem->fluids[drop], surface->least_stretch, 2);
        const double margin = stability_margin(problem, drop, strain * surface->top_stretch);
        rates.change = fmax(rates.change, fmax(strain, relaxation / 2));
        rates.stiff = fmax(rates.stiff, fmax(margin * drop_stiffness(&problem->fluids[drop], surface, NULL),
                                             strain * surface->sphere->degree));
    }
    return rates;
}
