#include "run/plan.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/cost.h"
#include "model/pace.h"
#include "store/steps.h"

/* Controls may start from rest, and a cost has its own time dependence, so a run with one takes at least this
 * many. */
enum { FEWEST_STEPS_WITH_COST = 20 };

/* Equal fractions are equal doubles, since division rounds correctly. */
static Timeline find_breaks(const Problem *problem) {
    const FarField *far_field = &problem->far_field;
    double *times = NEW(double, 2 + far_field_knots(far_field));
    size_t count = 2;
    times[1] = problem->time.end;
    for (size_t f = 0; f < far_field->count; f++)
        for (size_t knot = 1; knot + 1 < far_field->flows[f].knots; knot++)
            times[count++] = (double)knot / (double)(far_field->flows[f].knots - 1) * problem->time.end;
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
    const Pace pace = pace_forecast(problem, surfaces);
    const double most = cost_has_adjoint(problem) ? time->end / FEWEST_STEPS_WITH_COST : time->end;
    return fmin(most, fmin(scheme->accuracy / pace.change, scheme->stability / pace.stiff));
}

Status plan_steps(const Problem *problem, const Surface *surfaces, Timeline *timeline) {
    const double step = longest_step(problem, surfaces);
    *timeline = find_breaks(problem);
    if (timeline_divide(timeline, step)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "time.end = %g with a step of %.3g takes %.3g steps, and the limit is %d: shorten the run, "
                "or lengthen the step",
                problem->time.end, step, problem->time.end / step, MAX_STEPS);
}
