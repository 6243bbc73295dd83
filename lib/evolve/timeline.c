#include "evolve/timeline.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "evolve/step_size.h"

const Scheme *scheme_of(TimeMethod method) {
    static const Scheme schemes[] = {
        [TIME_RK4] = {4, {0, 0.5, 0.5, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, 2.785, 0.1},
        [TIME_SSPRK2] = {2, {0, 1}, {0.5, 0.5}, 2, 0.02}};
    return &schemes[method];
}

static int compare_doubles(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Equal fractions are equal doubles, since division rounds correctly. */
static void find_breaks(const Problem *problem, Timeline *timeline) {
    const FarField *far_field = &problem->far_field;
    size_t capacity = 2, count = 2;
    for (size_t f = 0; f < far_field->count; f++) capacity += far_field->flows[f].knots;
    double *phase = timeline->break_time = NEW(double, capacity);
    phase[1] = 1;
    for (size_t f = 0; f < far_field->count; f++)
        for (size_t knot = 1; knot + 1 < far_field->flows[f].knots; knot++)
            phase[count++] = (double)knot / (double)(far_field->flows[f].knots - 1);
    qsort(phase, count, sizeof *phase, compare_doubles);
    timeline->breaks = 1;
    for (size_t i = 1; i < count; i++)
        if (phase[i] > phase[timeline->breaks - 1]) phase[timeline->breaks++] = phase[i];
    for (size_t i = 0; i < timeline->breaks; i++) timeline->break_time[i] *= problem->time.end;
}

static double longest_step(const Problem *problem, const double *modes) {
    if (problem->time.step > 0) return problem->time.step;
    Sphere *sphere = sphere_create(problem->degree);
    Surface *surfaces = surfaces_create(sphere, problem->drops);
    surfaces_set(surfaces, problem->drops, modes);
    const double step = step_choose(problem, surfaces);
    surfaces_destroy(surfaces, problem->drops);
    sphere_destroy(sphere);
    return step;
}

Status timeline_create(const Problem *problem, const double *modes, Timeline *timeline) {
    const double step = longest_step(problem, modes);
    *timeline = (Timeline){0};
    find_breaks(problem, timeline);
    timeline->break_step = NEW(size_t, timeline->breaks);
    for (size_t i = 1; i < timeline->breaks; i++) {
        /* The allowance keeps 0.3 / 0.05 at six steps, and absorbs the rounding in a sphere's stretch. */
        const double ratio = (timeline->break_time[i] - timeline->break_time[i - 1]) / step;
        const double steps = fmax(ceil(ratio * (1 - 1e-7)), 1);
        if (!(ratio + (double)timeline->steps <= MAX_STEPS)) {
            timeline_release(timeline);
            return FAIL(
                STATUS_BAD_INPUT,
                "time.end = %g with a step of %.3g takes %.3g steps, and the limit is %d: shorten the "
                "run, or lengthen the step",
                problem->time.end, step, problem->time.end / step, MAX_STEPS);
        }
        timeline->break_step[i] = timeline->steps += (size_t)steps;
    }
    return STATUS_OK;
}

void timeline_release(Timeline *timeline) {
    free(timeline->break_time);
    free(timeline->break_step);
    *timeline = (Timeline){0};
}

double timeline_time(const Timeline *timeline, size_t step) {
    size_t low = 0, high = timeline->breaks - 1;
    if (step >= timeline->steps) return timeline->break_time[high];
    while (high - low > 1)
        *(timeline->break_step[(low + high) / 2] <= step ? &low : &high) = (low + high) / 2;
    const size_t *steps = timeline->break_step + low;
    const double *times = timeline->break_time + low;
    return times[0] + (times[1] - times[0]) * (double)(step - steps[0]) / (double)(steps[1] - steps[0]);
}
