#include "stepper/timeline.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

static int compare_doubles(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

Timeline timeline_create(size_t count, const double *times) {
    double *sorted = DUPLICATE(double, times, count);
    qsort(sorted, count, sizeof *sorted, compare_doubles);
    const double end = sorted[count - 1];
    size_t breaks = 1;
    for (size_t i = 1; i < count; i++)
        if (sorted[i] - sorted[breaks - 1] > SAME_TIME * (end - sorted[0])) sorted[breaks++] = sorted[i];
    sorted[breaks - 1] = end;
    return (Timeline){0, breaks, sorted, NEW(size_t, breaks)};
}

void timeline_release(Timeline *timeline) {
    FREE(timeline->break_time, timeline->break_step);
    *timeline = (Timeline){0};
}

bool timeline_divide(Timeline *timeline, double longest) {
    /* The allowance keeps 0.3 / 0.05 at six steps, and absorbs the rounding in a step that was computed. */
    const double allowance = 1e-7;
    timeline->steps = 0;
    for (size_t i = 1; i < timeline->breaks; i++) {
        const double ratio = (timeline->break_time[i] - timeline->break_time[i - 1]) / longest;
        if (!(ratio + (double)timeline->steps <= MAX_STEPS)) return false;
        timeline->steps += (size_t)fmax(ceil(ratio * (1 - allowance)), 1);
        timeline->break_step[i] = timeline->steps;
    }
    return true;
}

size_t timeline_break_at(const Timeline *timeline, double time) {
    const double *found =
        bsearch(&time, timeline->break_time, timeline->breaks, sizeof time, compare_doubles);
    return found ? (size_t)(found - timeline->break_time) : timeline->breaks;
}

double timeline_time(const Timeline *timeline, size_t step) {
    size_t low = 0, high = timeline->breaks - 1;
    if (step >= timeline->steps) return timeline->break_time[high];
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (timeline->break_step[middle] <= step)
            low = middle;
        else
            high = middle;
    }
    const size_t *steps = timeline->break_step + low;
    const double *times = timeline->break_time + low;
    return times[0] + (times[1] - times[0]) * (double)(step - steps[0]) / (double)(steps[1] - steps[0]);
}
