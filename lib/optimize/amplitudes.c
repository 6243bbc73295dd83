/* The flow control: the amplitudes of the controlled flows, in file order, knot by knot. */
#include "optimize/control.h"

#include <math.h>

#include "base/memory.h"
#include "base/vec3.h"
#include "model/scales.h"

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

/* The drops' radius or, if that is more, their distance from where they are to end; each in the root mean
 * square. */
static double distance_to_go(const Problem *problem, const Surface *surfaces) {
    double radii = 0, distances = 0;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        radii = hypot(radii, surface_radius(&surfaces[drop]));
        if (!problem->targets[drop].path || !problem_is_unsteady(problem)) continue;
        double target[3];
        path_at(problem->targets[drop].path, problem->time.end, target);
        distances =
            hypot(distances, vec3_norm(vec3_sub(vec3_from(target), vec3_from(surfaces[drop].centroid))));
    }
    return fmax(radii, distances) / sqrt((double)problem->drops);
}

double amplitude_size(const Problem *problem, const Surface *surfaces, const Flow *flow) {
    const double wanted = distance_to_go(problem, surfaces) / natural_time(problem, surfaces);
    double speeds = 0;
    for (size_t drop = 0; drop < problem->drops; drop++)
        speeds = hypot(speeds, imposed_speed(flow, &problem->fluids[drop], &surfaces[drop]));
    return speeds > 0 ? wanted * sqrt((double)problem->drops) / speeds : 1;
}

static bool has_stated_penalty(const CostOptions *cost) {
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        if (cost->weight[term] > 0 && !cost->automatic[term] && term_is_penalty(&COST_TERMS[term]))
            return true;
    return false;
}

/* A penalty of a stated weight takes all amplitudes alike, and it alone settles those combinations that the
 * drops do not feel. A descent that treats them alike never strays into these. So scales that lie within
 * ALIKE times their geometric mean become that mean, and the others move towards it by as much. */
static const double ALIKE = 3;

static void level_scales(size_t count, double *scale) {
    double mean = 1;
    for (size_t i = 0; i < count; i++) mean *= pow(scale[i], 1 / (double)count);
    for (size_t i = 0; i < count; i++) scale[i] = fmin(fmax(mean, scale[i] / ALIKE), scale[i] * ALIKE);
}

static void amplitude_scale(const Problem *problem, const Surface *surfaces, double *scale) {
    size_t count = 0;
    for (size_t index = 0; index < problem->far_field.count; index++) {
        const Flow *flow = &problem->far_field.flows[index];
        const double size = flow->control ? amplitude_size(problem, surfaces, flow) : 0;
        for (size_t knot = 0; knot < controls_of(flow); knot++) scale[count++] = size;
    }
    if (has_stated_penalty(&problem->cost)) level_scales(count, scale);
}

static double amplitude_longest_step(double norm) {
    return fmax(2, norm / 2);
}

const Control amplitude_control = {amplitude_count,        amplitude_name,        amplitude_start,
                                   amplitude_apply,        amplitude_gradient,    amplitude_scale,
                                   amplitude_longest_step, .moves_surfaces = NULL};
