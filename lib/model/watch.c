#include "model/watch.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/report.h"
#include "model/pace.h"
#include "surface/ellipsoid.h"
#include "surface/gap.h"

static const double tail_warning = 1e-3, tail_limit = 0.05;
static const double drift_warning = 1e-3, drift_limit = 0.05;

/* No steady drop at a moderate viscosity ratio is longer than this many radii. */
static const double breakup_length = 2.5;

static double long_axis(const Surface *surface, double volume) {
    double axes[3], directions[9];
    moment_axes(surface->moment, axes, directions);
    return axes[0] / cbrt(0.75 / M_PI * volume);
}

Watch watch_create(const Problem *problem, const Surface *initial, double stability) {
    const size_t drops = problem->drops;
    double *block = NEW(double, 7 * drops);
    const Watch watch = {.problem = problem,
                         .stability = stability,
                         .first_volume = block,
                         .first_tail = block + drops,
                         .tail = block + 2 * drops,
                         .volume_drift = block + 3 * drops,
                         .step_limit = block + 4 * drops,
                         .length = block + 5 * drops,
                         .first_length = block + 6 * drops};
    for (size_t drop = 0; drop < drops; drop++) {
        watch.first_volume[drop] = initial[drop].volume;
        watch.first_length[drop] = long_axis(&initial[drop], initial[drop].volume);
        watch.first_tail[drop] = surface_tail(&initial[drop]);
        watch.step_limit[drop] = stability / pace_stiffness(problem, drop, &initial[drop]);
    }
    return watch;
}

void watch_release(Watch *watch) {
    free(watch->first_volume);
}

static Status diagnose(const Watch *watch, size_t drop, double time, const char *symptom) {
    const char *name = watch->problem->names[drop];
    if (watch->length[drop] > breakup_length && watch->length[drop] > 1.5 * watch->first_length[drop])
        return FAIL(
            STATUS_BREAKDOWN,
            "breakdown at t = %.6g: drop '%s' has stretched to a half-length of %.3g radii, towards "
            "pinch-off, and %s; end the run sooner, or follow it further with a higher surface.degree "
            "and a shorter time.step",
            time, name, watch->length[drop], symptom);
    if (watch->step > watch->step_limit[drop])
        return FAIL(
            STATUS_BREAKDOWN,
            "breakdown at t = %.6g: the time step %.3g is unstable for drop '%s', and %s; set time.step "
            "below %.3g",
            time, watch->step, name, symptom, watch->step_limit[drop]);
    return FAIL(
        STATUS_BREAKDOWN,
        "breakdown at t = %.6g: drop '%s' is no longer resolved, and %s; raise surface.degree, or shorten "
        "time.step if %.3g is unstable in this flow",
        time, name, symptom, watch->step);
}

Status watch_lost_surface(const Watch *watch, size_t drop, double time) {
    return diagnose(watch, drop, time, "its surface has folded over or blown up");
}

/* True the first time that the condition holds. */
static bool first_time(bool *warned, bool condition) {
    if (*warned || !condition) return false;
    return *warned = true;
}

static Status inspect_drop(Watch *watch, size_t drop, const Surface *surface, double time) {
    const char *name = watch->problem->names[drop];
    const double tail = watch->tail[drop] = surface_tail(surface);
    const double drift = watch->volume_drift[drop] = surface->volume / watch->first_volume[drop] - 1;
    /* A step that is known to be unstable is stopped at the first sign, before its output is nonsense. */
    const bool wary = watch->step > 1.5 * watch->step_limit[drop];
    if ((tail > (wary ? tail_warning : tail_limit) && tail > 2 * watch->first_tail[drop]) ||
        fabs(drift) > (wary ? drift_warning : drift_limit)) {
        char symptom[96];
        snprintf(symptom, sizeof symptom, "its spectral tail is %.2g and its volume has drifted by %.2g",
                 tail, drift);
        return diagnose(watch, drop, time, symptom);
    }
    if (first_time(&watch->warned_tail, tail > tail_warning))
        report_warning(
            "at t = %.6g drop '%s' is losing resolution (spectral tail %.2g): raise surface.degree", time,
            name, tail);
    if (first_time(&watch->warned_volume, fabs(drift) > drift_warning))
        report_warning(
            "at t = %.6g the volume of drop '%s' has drifted by %.2g: raise surface.degree, or shorten "
            "time.step",
            time, name, drift);
    watch->length[drop] = long_axis(surface, watch->first_volume[drop]);
    watch->step_limit[drop] = watch->stability / pace_stiffness(watch->problem, drop, surface);
    return STATUS_OK;
}

static Status inspect_gap(Watch *watch, const Surface *surfaces, double time) {
    const Gap gap = surfaces_gap(surfaces, watch->problem->drops);
    const char *first = watch->problem->names[gap.drops[0]], *second = watch->problem->names[gap.drops[1]];
    watch->gap = gap.distance;
    if (gap.distance <= 0)
        return FAIL(
            STATUS_BREAKDOWN,
            "breakdown at t = %.6g: drops '%s' and '%s' are in contact; end the run sooner, or resolve the "
            "film between them with a higher surface.degree and a shorter time.step",
            time, first, second);
    /* A film of thickness h is about sqrt(h a) wide, and should span half a grid spacing at least. */
    const double size = fmax(surfaces[gap.drops[0]].top_stretch, surfaces[gap.drops[1]].top_stretch);
    const double spacing = M_PI / (double)surfaces->sphere->rings;
    if (first_time(&watch->warned_gap, gap.distance < size * spacing * spacing / 4))
        report_warning(
            "at t = %.6g the gap of %.2g between drops '%s' and '%s' is too thin for the grid to resolve "
            "its film: raise surface.degree",
            time, gap.distance, first, second);
    return STATUS_OK;
}

/* The limit comes from linear theory on a sphere, so it is given some slack. */
static Status inspect_step(Watch *watch, size_t drop, double time) {
    if (watch->step > 3 * watch->step_limit[drop])
        return diagnose(watch, drop, time, "each step would multiply its errors many times");
    if (first_time(&watch->warned_step, watch->step > 1.2 * watch->step_limit[drop]))
        report_warning("at t = %.6g the time step %.3g is above %.3g, where surface tension makes it "
                       "unstable for drop '%s'",
                       time, watch->step, watch->step_limit[drop], watch->problem->names[drop]);
    return STATUS_OK;
}

Status watch_inspect(Watch *watch, const Surface *surfaces, double time, double step) {
    const size_t drops = watch->problem->drops;
    for (size_t drop = 0; drop < drops; drop++) TRY(inspect_drop(watch, drop, &surfaces[drop], time));
    watch->step = step;
    for (size_t drop = 0; drop < drops; drop++) TRY(inspect_step(watch, drop, time));
    return drops > 1 ? inspect_gap(watch, surfaces, time) : STATUS_OK;
}
