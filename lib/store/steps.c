#include "store/steps.h"

#include <math.h>

#include "base/memory.h"

const Tableau *scheme_of(TimeMethod method) {
    return method == TIME_SSPRK2 ? &SSP_RK2 : &CLASSICAL_RK4;
}

void steps_put(const Timeline *timeline, Trajectory *trajectory) {
    SCOPED double *steps = NEW(double, timeline->breaks);
    for (size_t i = 0; i < timeline->breaks; i++) steps[i] = (double)timeline->break_step[i];
    trajectory_axes(trajectory)->length[AXIS_BREAK] = timeline->breaks;
    trajectory_put_whole(trajectory, "/forward/break_time", timeline->break_time);
    trajectory_put_whole(trajectory, "/forward/break_step", steps);
}

/* Fills break_step, if both lists rise from the start and the times finish at the end. Error-controlled steps
 * that were interrupted have yet to reach some breaks. */
static bool take_breaks(const TimeOptions *options, const double *steps, Timeline *timeline) {
    const double *times = timeline->break_time;
    if (timeline->breaks < 2 || steps[0] != 0 || times[0] != options->start ||
        fabs(times[timeline->breaks - 1] - options->end) > 1e-12 * options->end)
        return false;
    timeline->break_step = NEW(size_t, timeline->breaks);
    for (size_t i = 1; i < timeline->breaks; i++) {
        if (steps[i] < steps[i - 1] + (options->fixed ? 1 : 0) || steps[i] > MAX_STEPS ||
            times[i] <= times[i - 1])
            return false;
        timeline->steps = timeline->break_step[i] = (size_t)steps[i];
    }
    return true;
}

/* Every step is stored, unless the case gives an interval. */
static bool times_fit(const TimeOptions *options, size_t times, size_t steps, bool finished) {
    if (options->output > 0) return !finished || times >= 2;
    return finished ? times == steps + 1 : times <= steps;
}

Status steps_load(const Problem *problem, Trajectory *trajectory, bool finished, Timeline *timeline) {
    *timeline = (Timeline){.breaks = trajectory_stored(trajectory, AXIS_BREAK)};
    TRY(trajectory_get_whole(trajectory, "/forward/break_time", &timeline->break_time));
    SCOPED double *steps = NULL;
    TRY(trajectory_get_whole(trajectory, "/forward/break_step", &steps));
    if (take_breaks(&problem->time, steps, timeline) &&
        times_fit(&problem->time, trajectory_stored(trajectory, AXIS_TIME), timeline->steps, finished))
        return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: /forward/time has the wrong shape for its break_time and break_step; run "
                "evolve-forward again",
                trajectory_name(trajectory));
}
