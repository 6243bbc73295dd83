#include "model/cost.h"

#include <math.h>

#include "base/dense.h"

double cost_fit_weight(const Problem *problem) {
    size_t term = 0;
    while (!COST_TERMS[term].of_measurements) term++;
    return problem->cost.weight[term];
}

double cost_of_misfits(const Problem *problem, const double *fitted) {
    double sum = 0;
    for (size_t i = 0; i < problem->measurement_count; i++)
        sum += pow(measurement_misfit(&problem->measurements[i], fitted[i]), 2);
    return cost_fit_weight(problem) * sum / 2;
}

bool cost_has_adjoint(const Problem *problem) {
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        if (problem->cost.weight[term] != 0 && !term_is_penalty(&COST_TERMS[term])) return true;
    return false;
}

bool cost_is_empty(const Problem *problem) {
    return dense_norm(COST_TERM_COUNT, problem->cost.weight) == 0;
}

bool cost_reads_velocity(const Problem *problem) {
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        if (problem->cost.weight[term] != 0 && COST_TERMS[term].running.by_normal_velocity) return true;
    return false;
}

bool cost_follows_paths(const Problem *problem) {
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        if (problem->cost.weight[term] != 0 && COST_TERMS[term].running.value && COST_TERMS[term].target)
            return true;
    return false;
}

/* Zero where the term does not apply. */
static double weight_on(const DropState *drop, size_t term) {
    const bool applies = !COST_TERMS[term].applies || COST_TERMS[term].applies(drop->target);
    return applies ? drop->options->weight[term] : 0;
}

static double sum_terms(const DropState *drop, bool closing) {
    double sum = 0;
    for (size_t term = 0; term < COST_TERM_COUNT; term++) {
        const DropPart *part = closing ? &COST_TERMS[term].closing : &COST_TERMS[term].running;
        if (part->value && weight_on(drop, term) != 0) sum += weight_on(drop, term) * part->value(drop);
    }
    return sum;
}

/* The amplitudes may differ in dimension, so under an automatic weight each counts in its natural size. */
static double weight_on_flow(const Problem *problem, const Flow *flow, size_t term) {
    return problem->cost.weight[term] / (problem->cost.automatic[term] ? pow(flow->natural_size, 2) : 1);
}

/* The running cost of one flow's amplitude, and its derivative. */
static double amplitude_cost(const Problem *problem, const Flow *flow, double time, double *derivative) {
    double sum = *derivative = 0;
    for (size_t term = 0; flow->control && term < COST_TERM_COUNT; term++) {
        const double weight = weight_on_flow(problem, flow, term);
        if (weight == 0 || !COST_TERMS[term].of_amplitude) continue;
        double slope = 0;
        sum += weight *
               COST_TERMS[term].of_amplitude(flow_amplitude(flow, problem_phase(problem, time)), &slope);
        *derivative += weight * slope;
    }
    return sum;
}

/* The closing cost of all the schedules. Adds its derivatives to by_knot unless that is NULL. */
static double schedule_cost(const Problem *problem, double *by_knot) {
    double sum = 0;
    for (size_t index = 0; index < problem->far_field.count; index++) {
        const Flow *flow = &problem->far_field.flows[index];
        for (size_t term = 0; flow->control && term < COST_TERM_COUNT; term++) {
            const double weight = weight_on_flow(problem, flow, term);
            if (weight != 0 && COST_TERMS[term].of_schedule)
                sum +=
                    weight * COST_TERMS[term].of_schedule(flow, problem_duration(problem), weight, by_knot);
        }
        if (by_knot) by_knot += flow->knots;
    }
    return sum;
}

double cost_running(const Problem *problem, const Surface *surfaces, const double *velocity, double time) {
    double sum = 0;
    for (size_t drop = 0; drop < problem->drops; drop++, velocity += 3 * surfaces->sphere->nodes)
        sum += sum_terms(
            &(DropState){&problem->cost, &problem->targets[drop], &surfaces[drop], time, velocity, NULL},
            false);
    for (size_t index = 0; index < problem->far_field.count; index++)
        sum += amplitude_cost(problem, &problem->far_field.flows[index], time, &(double){0});
    return sum;
}

static DropState closing_state(const Problem *problem, size_t drop, const Surface *surface) {
    return (DropState){&problem->cost, &problem->targets[drop], surface, problem->time.end, NULL, NULL};
}

double cost_closing(const Problem *problem, const Surface *surfaces) {
    double sum = schedule_cost(problem, NULL);
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const DropState state = closing_state(problem, drop, &surfaces[drop]);
        sum += sum_terms(&state, true);
    }
    return sum;
}

double cost_term_of_a_miss(const Problem *problem, const Surface *surfaces, double unit_of_time,
                           size_t index) {
    const CostTerm *term = &COST_TERMS[index];
    if (term->of_measurements) return (double)problem->measurement_count;
    double sum = 0;
    for (size_t drop = 0; !term_is_penalty(term) && drop < problem->drops; drop++)
        if (!term->applies || term->applies(&problem->targets[drop]))
            sum += pow(surface_radius(&surfaces[drop]), term->lengths);
    const double duration =
        term->running.value && problem_is_unsteady(problem) ? problem_duration(problem) : 1;
    return sum * duration * pow(unit_of_time, term->times);
}

double cost_of_a_miss(const Problem *problem, const Surface *surfaces, double unit_of_time) {
    double sum = 0;
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        if (problem->cost.weight[term] != 0)
            sum += problem->cost.weight[term] * cost_term_of_a_miss(problem, surfaces, unit_of_time, term);
    return sum;
}

double cost_of_the_flows(const Problem *problem) {
    double sum = 0;
    for (size_t index = 0; index < problem->far_field.count; index++) {
        const Flow *flow = &problem->far_field.flows[index];
        double largest = 0;
        for (size_t knot = 0; knot < flow->knots; knot++) {
            const double time = problem_time(problem, flow_knot_phase(flow, knot));
            largest = fmax(largest, amplitude_cost(problem, flow, time, &(double){0}));
        }
        sum += largest * problem_duration(problem);
    }
    return sum;
}

double cost_sensitivity(double cost, double of_a_miss, double error) {
    return fabs(cost) + sqrt(fabs(cost) * of_a_miss) + error * of_a_miss;
}

Status cost_check(double cost) {
    if (isfinite(cost)) return STATUS_OK;
    return FAIL(STATUS_BREAKDOWN,
                "the cost overflowed: scale the case's weights, lengths and speeds nearer to 1");
}

static void add_derivative(const DropState *drop, size_t term, AddDerivative *add, double *derivative) {
    if (add && weight_on(drop, term) != 0) add(drop, weight_on(drop, term), derivative);
}

void cost_add_velocity_derivative(const DropState *drop, double *derivative) {
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        add_derivative(drop, term, COST_TERMS[term].running.by_normal_velocity, derivative);
}

void cost_add_running_derivative(const DropState *drop, double *derivative) {
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        add_derivative(drop, term, COST_TERMS[term].running.by_shape, derivative);
}

void cost_add_closing_derivative(const Problem *problem, size_t drop, const Surface *surface,
                                 double *derivative) {
    const DropState state = closing_state(problem, drop, surface);
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        add_derivative(&state, term, COST_TERMS[term].closing.by_shape, derivative);
}

void cost_add_instant_to_knots(const Problem *problem, double time, double weight, const double *sensitivity,
                               double *by_knot) {
    for (size_t index = 0; index < problem->far_field.count; index++) {
        const Flow *flow = &problem->far_field.flows[index];
        double own = 0;
        amplitude_cost(problem, flow, time, &own);
        flow_spread(flow, problem_phase(problem, time), weight * (sensitivity[index] + own), by_knot);
        by_knot += flow->knots;
    }
}

void cost_add_closing_to_knots(const Problem *problem, double *by_knot) {
    schedule_cost(problem, by_knot);
}
