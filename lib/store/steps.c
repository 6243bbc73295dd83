#include "store/steps.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

const Tableau *scheme_of(TimeMethod method) {
    return method == TIME_SSPRK2 ? &SSP_RK2 : &CLASSICAL_RK4;
}

void steps_put(const Timeline *timeline, Trajectory *trajectory) {
    double *steps = NEW(double, timeline->breaks);
    for (size_t i = 0; i < timeline->breaks; i++) steps[i] = (double)timeline->break_step[i];
    trajectory_axes(trajectory)->length[AXIS_BREAK] = timeline->breaks;
    trajectory_put_whole(trajectory, "/forward/break_time", timeline->break_time);
    trajectory_put_whole(trajectory, "/forward/break_step", steps);
    free(steps);
}

/* Fills break_step, if both lists rise from 0 and the times finish at `end`. */
static bool take_breaks(Timeline *timeline, const double *steps, double end) {
    const double *times = timeline->break_time;
    if (timeline->breaks < 2 || steps[0] != 0 || times[0] != 0 ||
        fabs(times[timeline->breaks - 1] - end) > 1e-12 * end)
        return false;
    timeline->break_step = NEW(size_t, timeline->breaks);
    for (size_t i = 1; i < timeline->breaks; i++) {
        if (steps[i] < steps[i - 1] + 1 || steps[i] > MAX_STEPS || times[i] <= times[i - 1]) return false;
        timeline->steps = timeline->break_step[i] = (size_t)steps[i];
    }
    return true;
}

Status steps_load(const Problem *problem, Trajectory *trajectory, bool finished, Timeline *timeline) {
    const size_t times = trajectory_stored(trajectory, AXIS_TIME);
    *timeline = (Timeline){.breaks = trajectory_stored(trajectory, AXIS_BREAK)};
    TRY(trajectory_get_whole(trajectory, "/forward/break_time", &timeline->break_time));
    double *steps = NULL;
    Status status = trajectory_get_whole(trajectory, "/forward/break_step", &steps);
    if (status == STATUS_OK && (!take_breaks(timeline, steps, problem->time.end) ||
                                (finished ? times != timeline->steps + 1 : times > timeline->steps)))
        status = FAIL(STATUS_BAD_INPUT,
                      "%s: /forward/time has the wrong shape for its break_time and break_step; run "
                      "evolve-forward again",
                      trajectory_name(trajectory));
    free(steps);
    return status;
}
