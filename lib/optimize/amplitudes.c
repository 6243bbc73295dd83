#include "optimize/amplitudes.h"

#include <math.h>

#include "base/dense.h"
#include "base/memory.h"

static size_t controls_of(const Flow *flow) {
    return flow->control ? flow->knots : 0;
}

static size_t amplitude_count(const Problem *problem) {
    size_t count = 0;
    for (size_t index = 0; index < problem->far_field.count; index++)
        count += controls_of(&problem->far_field.flows[index]);
    return count;
}

/* "omega", or "shear[2]" for a knot. */
static char *amplitude_name(const Problem *problem, size_t index) {
    const Flow *flow = problem->far_field.flows;
    for (; index >= controls_of(flow); flow++) index -= controls_of(flow);
    return flow->knots == 1 ? memory_format("%s", flow->name) : memory_format("%s[%zu]", flow->name, index);
}

static Status amplitude_start(const Subject *subject, double *value, double *lower, double *upper) {
    const FarField *far_field = &subject->problem->far_field;
    for (size_t index = 0; index < far_field->count; index++) {
        const Flow *flow = &far_field->flows[index];
        for (size_t knot = 0; knot < controls_of(flow); knot++) {
            *value++ = flow->amplitude[knot];
            *lower++ = flow->lower;
            *upper++ = flow->upper;
        }
    }
    return STATUS_OK;
}

static void amplitude_apply(const Subject *subject, const double *value) {
    const FarField *far_field = &subject->problem->far_field;
    for (size_t index = 0; index < far_field->count; index++) {
        const Flow *flow = &far_field->flows[index];
        for (size_t knot = 0; knot < controls_of(flow); knot++) flow->amplitude[knot] = *value++;
    }
}

static void amplitude_gradient(const Subject *subject, const double *value, const Derivatives *derivatives,
                               double *gradient) {
    (void)value;
    const FarField *far_field = &subject->problem->far_field;
    const double *by_knot = derivatives->by_knot;
    for (size_t index = 0; index < far_field->count; index++) {
        const Flow *flow = &far_field->flows[index];
        for (size_t knot = 0; knot < controls_of(flow); knot++) *gradient++ = by_knot[knot];
        by_knot += flow->knots;
    }
}

static double amplitude_longest_step(size_t count, const double *value, double radius) {
    (void)radius;
    return fmax(1, dense_norm(count, value) / 2);
}

const Control amplitude_control = {
    amplitude_count,    amplitude_name,         amplitude_start, amplitude_apply,
    amplitude_gradient, amplitude_longest_step, false,           false};
