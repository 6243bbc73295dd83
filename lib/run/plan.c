#include "run/plan.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "model/cost.h"
#include "model/scales.h"
#include "store/steps.h"

/* Controls may start from rest, and a cost has its own time dependence, so a run with one takes at least this
 * many. */
enum { FEWEST_STEPS_WITH_COST = 20 };

/* The part of the cost by which fixed steps may miss what the case prescribes in time. */
static const double COST_ERROR = 1e-3;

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

/* The size of the least feature that the steps must see. Under error control it is above a table's own
 * rounding. To fixed steps a path that is small beside its drop is its own measure, down to a hundredth of
 * the radius. */
static double feature_size(const Problem *problem, const Path *path, const Surface *surface) {
    const double radius = surface_radius(surface);
    return problem->time.fixed ? COST_ERROR * fmin(radius, fmax(path_extent(path), radius / 100))
                               : 10 * problem->time.tolerance * radius;
}

typedef struct {
    size_t count;
    double *times;
} Times;

static void add_time(Times *list, double time) {
    list->times = memory_grow(list->times, list->count, sizeof time);
    list->times[list->count++] = time;
}

/* A break restarts the implicit scheme, which costs more than feeling its way round a corner does. So under
 * error control a corner is one only if a few explicit steps reach it from the last. */
static void add_corners(Times *list, const Problem *problem, const Surface *surfaces) {
    const double few = 6, reach = problem->time.fixed ? INFINITY
                                                      : few * DORMAND_PRINCE.tableau.stability /
                                                            forecast_rates(problem, surfaces).stiff;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Path *path = problem->targets[drop].path;
        for (double time = problem->time.start; path && time < problem->time.end;) {
            const double corner = path_next_corner(path, time, feature_size(problem, path, &surfaces[drop]));
            if (corner < problem->time.end && corner - time < reach) add_time(list, corner);
            time = corner;
        }
    }
}

static Timeline find_breaks(const Problem *problem, const Surface *surfaces) {
    const FarField *far_field = &problem->far_field;
    Times list = {0};
    add_time(&list, problem->time.end);
    for (double time = problem->time.start; time < problem->time.end;) {
        add_time(&list, time);
        time = problem->time.fixed ? plan_next_output(problem, time) : INFINITY;
    }
    for (size_t f = 0; f < far_field->count; f++)
        for (size_t knot = 0; knot < far_field->flows[f].knots; knot++)
            add_time(&list, problem_time(problem, flow_knot_phase(&far_field->flows[f], knot)));
    for (size_t i = 0; i < problem->measurement_count; i++) add_time(&list, problem->measurements[i].time);
    if (cost_follows_paths(problem)) add_corners(&list, problem, surfaces);
    SCOPED double *times = list.times;
    return timeline_create(list.count, times);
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
    *timeline = find_breaks(problem, surfaces);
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
    /* The sums stay well within their tolerance, but an iteration may leave several times its own. */
    const double steps = problem->time.tolerance,
                 margin = fluids_differ(problem->drops, problem->fluids) ? 100 : 10;
    if (!problem->time.fixed)
        solved.layer.tolerance =
            problem->layer.tolerance_stated ? fmin(problem->layer.tolerance, steps / 10) : steps / margin;
    return solved;
}

static bool skips_path(const Problem *problem, const Surface *surfaces, double from, double to, size_t stages,
                       double leeway) {
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Path *path = problem->targets[drop].path;
        if (path &&
            !path_is_smooth(path, from, to, stages, leeway * feature_size(problem, path, &surfaces[drop])))
            return true;
    }
    return false;
}

/* It need only make sure that the steps see each feature. The error control then resolves it. */
double plan_longest_step(const Problem *problem, const Surface *surfaces, double from, double stop,
                         double next) {
    if (!cost_follows_paths(problem)) return INFINITY;
    const double most_growth = 4, shortest = SAME_TIME * problem_duration(problem);
    double longest = fmin(fabs(stop - from), next > 0 ? most_growth * next : INFINITY);
    while (longest > shortest &&
           skips_path(problem, surfaces, from, from + copysign(longest, stop - from), MOST_PATH_POINTS, 1))
        longest /= 2;
    return longest;
}

/* A scheme that samples only the ends of its steps needs the path to be smooth across those too, though less
 * so, since it errs by the square of a corner there. */
static bool step_skips_path(const Problem *problem, const Surface *surfaces, const Timeline *timeline,
                            size_t step) {
    const size_t stages = CLASSICAL_RK4.stages;
    const double from = timeline_time(timeline, step), to = timeline_time(timeline, step + 1),
                 next = timeline_time(timeline, step + 2);
    return skips_path(problem, surfaces, from, to, stages, 1) ||
           (problem->time.method == TIME_SSPRK2 &&
            skips_path(problem, surfaces, (from + to) / 2, (to + next) / 2, stages, 10));
}

/* The running cost of drops that stand still, by the scheme's quadrature on this many parts of each step. */
static double standing_cost(const Model *model, const Timeline *timeline, size_t parts) {
    const Tableau *scheme = scheme_of(model->problem->time.method);
    double sum = 0;
    for (size_t step = 0; step < timeline->steps; step++) {
        const double from = timeline_time(timeline, step),
                     length = (timeline_time(timeline, step + 1) - from) / (double)parts;
        for (size_t part = 0; part < parts; part++)
            for (size_t stage = 0; stage < scheme->stages; stage++)
                sum += length * scheme->weight[stage] *
                       cost_running(model->problem, model->solver.surfaces, model->velocity,
                                    from + length * ((double)part + scheme->offset[stage]));
    }
    return sum;
}

Status plan_check_steps(const Model *model, const Timeline *timeline) {
    for (size_t step = 0; cost_follows_paths(model->problem) && step < timeline->steps; step++)
        if (step_skips_path(model->problem, model->solver.surfaces, timeline, step))
            return FAIL(STATUS_BAD_INPUT,
                        "at t = %.6g the fixed steps skip part of a target's path, so the cost is wrong",
                        timeline_time(timeline, step));
    const double coarse = standing_cost(model, timeline, 1), fine = standing_cost(model, timeline, 3);
    if (fabs(coarse - fine) <= COST_ERROR / 2 * fine) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "the fixed steps are too long for the paths or the amplitudes, and get their running cost "
                "about %.2g%% wrong",
                100 * fabs(coarse / fine - 1));
}
