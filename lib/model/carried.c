#include "model/carried.h"

#include <string.h>

#include "base/dense.h"
#include "domain/box/carry.h"

static const double ORIGIN[3] = {0};

void unit_gradient(const Flow *flow, double gradient[9]) {
    memset(gradient, 0, 9 * sizeof *gradient);
    flow_add_gradient(flow, 1, 1, ORIGIN, gradient);
}

void first_gradient(const FarField *far_field, double gradient[9]) {
    memset(gradient, 0, 9 * sizeof *gradient);
    for (size_t i = 0; i < far_field->count && dense_norm(9, gradient) == 0; i++)
        unit_gradient(&far_field->flows[i], gradient);
}

void problem_gradient(const Problem *problem, double time, double gradient[9]) {
    memset(gradient, 0, 9 * sizeof *gradient);
    for (size_t i = 0; i < problem->far_field.count; i++) {
        const Flow *flow = &problem->far_field.flows[i];
        flow_add_gradient(flow, flow_amplitude(flow, problem_phase(problem, time)), 1, ORIGIN, gradient);
    }
}

/* Over the phase, from the start. */
static double amplitude_integral(const Flow *flow, double phase) {
    double sum = 0, from = 0;
    for (size_t knot = 1; from < phase; knot++) {
        const double to = knot + 1 < flow->knots ? fmin(flow_knot_phase(flow, knot), phase) : phase;
        sum += (to - from) * flow_amplitude(flow, (from + to) / 2);
        from = to;
    }
    return sum;
}

Lattice problem_lattice(const Problem *problem, double time) {
    double strain[9] = {0};
    for (size_t i = 0; lattice_exists(&problem->domain.lattice) && i < problem->far_field.count; i++) {
        const Flow *flow = &problem->far_field.flows[i];
        flow_add_gradient(flow,
                          problem_duration(problem) * amplitude_integral(flow, problem_phase(problem, time)),
                          1, ORIGIN, strain);
    }
    return lattice_carried(&problem->domain.lattice, strain);
}

bool flow_steers_lattice(const Problem *problem, const Flow *flow) {
    if (!flow->control || !lattice_exists(&problem->domain.lattice) || !problem_is_unsteady(problem))
        return false;
    double gradient[9];
    unit_gradient(flow, gradient);
    return dense_norm(9, gradient) > 0;
}

bool problem_steers_lattice(const Problem *problem) {
    for (size_t i = 0; i < problem->far_field.count; i++)
        if (flow_steers_lattice(problem, &problem->far_field.flows[i])) return true;
    return false;
}
