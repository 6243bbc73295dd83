#include "optimize/weights.h"

#include <math.h>

#include "base/report.h"
#include "model/cost.h"
#include "model/scales.h"
#include "optimize/control.h"

/* The least share of the heaviest term that another may have. For a target, that is the default error of the
 * time steps with a margin. A penalty on the amplitudes is light on purpose, and may be lighter still. The
 * studies stay above both, as tests/tools/weights.bats checks. */
static const double LEAST_TARGET = 1e-5, LEAST_PENALTY = 1e-8;

static double natural_size(const Problem *problem, const Surface *surfaces, size_t term) {
    const double time = natural_time(problem, surfaces);
    if (!term_is_penalty(&COST_TERMS[term])) return cost_term_of_a_miss(problem, surfaces, time, term);
    double squares = 0;
    for (size_t index = 0; index < problem->far_field.count; index++) {
        const Flow *flow = &problem->far_field.flows[index];
        if (flow->control)
            squares += problem->cost.automatic[term] ? 1 : pow(amplitude_size(problem, surfaces, flow), 2);
    }
    return squares * pow(time, COST_TERMS[term].times + (COST_TERMS[term].of_amplitude != NULL));
}

void weights_settle(Problem *problem, const Surface *surfaces) {
    for (size_t index = 0; index < problem->far_field.count; index++) {
        Flow *flow = &problem->far_field.flows[index];
        if (flow->control) flow->natural_size = amplitude_size(problem, surfaces, flow);
    }
    for (size_t term = 0; term < COST_TERM_COUNT; term++) {
        const double size = problem->cost.automatic[term] ? natural_size(problem, surfaces, term) : 0;
        if (size > 0) problem->cost.weight[term] = 1 / size;
    }
}

void weights_warn(const Problem *problem, const Surface *surfaces) {
    const double *weight = problem->cost.weight;
    double weighted[MAX_COST_TERMS] = {0};
    size_t heaviest = 0;
    for (size_t term = 0; term < COST_TERM_COUNT; term++) {
        if (weight[term] > 0) weighted[term] = weight[term] * natural_size(problem, surfaces, term);
        if (weighted[term] > weighted[heaviest]) heaviest = term;
        if (problem->cost.automatic[term])
            report_detail("cost.%s is %.6g", COST_TERMS[term].name, weight[term]);
    }
    for (size_t term = 0; term < COST_TERM_COUNT; term++) {
        const char *name = COST_TERMS[term].name;
        const double least = term_is_penalty(&COST_TERMS[term]) ? LEAST_PENALTY : LEAST_TARGET;
        if (weighted[term] == 0 || weighted[term] >= least * weighted[heaviest]) continue;
        const double share = weighted[term] / weighted[heaviest];
        if (problem->cost.automatic[term])
            report_warning(
                "the cost %s weighs nothing, at %.1e of the heaviest term: give %s = %.2g, or make "
                "every weight auto",
                name, share, COST_TERMS[heaviest].name, weight[heaviest] * share);
        else
            report_warning(
                "the cost %s weighs nothing, at %.1e of the heaviest term: give %s = %.2g to match "
                "%s, or make every weight auto",
                name, share, name, weight[term] / share, COST_TERMS[heaviest].name);
    }
}
