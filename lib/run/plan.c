#include "run/plan.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/cost.h"
#include "model/scales.h"
#include "store/steps.h"

/* Controls may start from rest, and a cost has its own time dependence, so a run with one takes at least this
 * many. */
enum { FEWEST_STEPS_WITH_COST = 20 };

static double outputs_of(const Problem *problem) {
    return problem->time.output > 0 ? problem_duration(problem) / problem->time.output : 0;
}

/* The time, in intervals of output, that rounding may be out by. */
static double output_slack(const Problem *problem) {
    return SAME_TIME * outputs_of(problem) +
           4 * DBL_EPSILON * fabs(problem->time.start) / problem->time.output;
}

bool plan_is_output(const Problem *problem, double time) {
    const TimeOptions *options = &problem->time;
    if (options->output == 0 || time == options->start || time == options->end) return true;
    return fabs(remainder(time / options->output, 1)) <= output_slack(problem);
}

double plan_next_output(const Problem *problem, double time) {
    const double interval = problem->time.output;
    return interval > 0 ? interval * (floor(time / interval + output_slack(problem)) + 1) : INFINITY;
}

bool plan_is_before(const Problem *problem, double output, double time) {
    return problem->time.output > 0 && (time - output) / problem->time.output > output_slack(problem);
}

static Timeline find_breaks(const Problem *problem) {
    const FarField *far_field = &problem->far_field;
    const bool outputs = problem->time.fixed;
    double *times = NEW(double, 3 + far_field_knots(far_field) + problem->measurement_count +
                                    (outputs ? (size_t)outputs_of(problem) : 0));
    size_t count = 0;
    times[count++] = problem->time.end;
    for (double time = problem->time.start; time < problem->time.end;) {
        times[count++] = time;
        time = outputs ? plan_next_output(problem, time) : INFINITY;
    }
    for (size_t f = 0; f < far_field->count; f++)
        for (size_t knot = 0; knot < far_field->flows[f].knots; knot++)
            times[count++] = problem_time(problem, flow_knot_phase(&far_field->flows[f], knot));
    for (size_t i = 0; i < problem->measurement_count; i++) times[count++] = problem->measurements[i].time;
    const Timeline timeline = timeline_create(count, times);
    free(times);
    return timeline;
}

static double longest_step(const Problem *problem, const Surface *surfaces) {
    const TimeOptions *time = &problem->time;
    if (time->step > 0) return time->step;
    if (time->courant > 0) {
        double stretch = 0;
        for (size_t drop = 0; drop < problem->drops; drop++)
            stretch = fmax(stretch, surfaces[drop].top_stretch);
        return time->courant * stretch * M_PI / (double)surfaces->sphere->rings;
    }
    const Tableau *scheme = scheme_of(time->method);
    const Rates rates = forecast_rates(problem, surfaces);
    const double most = problem_duration(problem) / (cost_has_adjoint(problem) ? FEWEST_STEPS_WITH_COST : 1);
    return fmin(most, fmin(scheme->accuracy / rates.change, scheme->stability / rates.stiff));
}

Status plan_steps(const Problem *problem, const Surface *surfaces, Timeline *timeline) {
    if (outputs_of(problem) > MAX_STEPS)
        return FAIL(STATUS_BAD_INPUT,
                    "time.output = %g would store %.3g times, and the limit is %d: lengthen it",
                    problem->time.output, outputs_of(problem), MAX_STEPS);
    *timeline = find_breaks(problem);
    if (!problem->time.fixed) return STATUS_OK;
    const double step = longest_step(problem, surfaces);
    if (timeline_divide(timeline, step)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "time.end = %g with a step of %.3g takes %.3g steps, and the limit is %d: shorten the run, "
                "or lengthen the step",
                problem->time.end, step, problem_duration(problem) / step, MAX_STEPS);
}

/* The number of measurements up to a break, and those that it has merged with. */
static size_t measured_by(const Problem *problem, double time) {
    size_t low = 0, high = problem->measurement_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (problem->measurements[middle].time - time > SAME_TIME * problem_duration(problem))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

MeasuredRange plan_measurements(const Problem *problem, const Timeline *timeline, double time) {
    const size_t index = timeline_break_at(timeline, time);
    if (index == timeline->breaks) return (MeasuredRange){0};
    return (MeasuredRange){index > 0 ? measured_by(problem, timeline->break_time[index - 1]) : 0,
                           measured_by(problem, time)};
}

/* The solves' error is noise to the steps, and above a tenth of their tolerance it shortens them. */
Problem plan_solves(const Problem *problem) {
    Problem solved = *problem;
    const double steps = problem->time.tolerance;
    if (!problem->time.fixed)
        solved.layer.tolerance =
            problem->layer.tolerance_stated ? fmin(problem->layer.tolerance, steps / 10) : steps / 100;
    return solved;
}

bool plan_skips_path(const Problem *problem, const Surface *surfaces, double from, double to, double part) {
    for (size_t drop = 0; cost_follows_paths(problem) && drop < problem->drops; drop++) {
        const Path *path = problem->targets[drop].path;
        if (path && !path_is_smooth(path, from, to, part * surface_radius(&surfaces[drop]))) return true;
    }
    return false;
}

double plan_longest_step(const Problem *problem, const Surface *surfaces, double from, double stop,
                         double next) {
    if (!cost_follows_paths(problem)) return INFINITY;
    /* It need only make sure that the stages see each feature. The error control then resolves it. */
    const double part = 10 * problem->time.tolerance;
    double longest = next > 0 ? fmin(stop - from, 4 * next) : stop - from;
    while (plan_skips_path(problem, surfaces, from, from + longest, part)) longest /= 2;
    return longest;
}
