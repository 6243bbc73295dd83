#include "model/scales.h"

#include <string.h>

#include "base/memory.h"

double imposed_speed(const Flow *flow, const Fluid *fluid, const Surface *surface) {
    return flow->effect ? flow->effect->drive->speed(flow, fluid, surface)
                        : flow_speed(flow, surface->sphere->nodes, surface->points);
}

double natural_time(const Problem *problem, const Surface *surfaces) {
    if (problem_is_unsteady(problem)) return problem_duration(problem);
    double rate = 0;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Surface *surface = &surfaces[drop];
        const Fluid *fluid = &problem->fluids[drop];
        const double radius = surface_radius(surface);
        Drop described;
        problem_describe_drop(problem, drop, surface, &described);
        double speed = fmax(fabs(problem->cost.normal_target), drop_speed(&described, radius));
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

double strain_rate(const Problem *problem, const Drop *drop) {
    const Surface *surface = drop->surface;
    const size_t nodes = surface->sphere->nodes;
    SCOPED double *entries = SCRATCH(double, 9 * nodes);
    double rate = drop_speed(drop, surface->top_stretch) / surface->top_stretch;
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
        /* The flow that an effect's field drives turns within a third of a radius. */
        rate += planned_amplitude(flow) *
                (flow->effect ? 3 * imposed_speed(flow, drop->fluid, surface) / surface_radius(surface)
                              : sqrt(largest));
    }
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
        Drop described;
        problem_describe_drop(problem, drop, surface, &described);
        const double strain = strain_rate(problem, &described);
        const double relaxation = capillary_rate(&problem->fluids[drop], surface->least_stretch, 2);
        const double margin = stability_margin(problem, drop, strain * surface->top_stretch);
        rates.change = fmax(rates.change, fmax(strain, relaxation / 2));
        rates.stiff =
            fmax(rates.stiff, fmax(margin * drop_stiffness(&described), strain * surface->sphere->degree));
    }
    return rates;
}

/* Fitted from above to the rate's largest eigenvalue on spheres and ellipsoids, at degrees 2 to 16 and
 * viscosity ratios 0 to 5. a_drop_near_rest_raises_no_alarm holds it, in test_adaptive.c. */
double aliasing_gain(const Surface *surface) {
    const double on_a_sphere = 1.5 * (1 + 2.0 / surface->sphere->degree);
    return fmax(1, on_a_sphere * surface->least_stretch / surface_radius(surface));
}
