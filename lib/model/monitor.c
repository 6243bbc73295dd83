#include "model/monitor.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "model/admissible.h"
#include "physics/repulsion.h"
#include "stokes/far_check.h"
#include "surface/ellipsoid.h"
#include "surface/neck.h"

static const double tail_warning = 1e-3, tail_limit = 0.05;
static const double drift_warning = 1e-3, drift_limit = 0.05;

/* A field that falls below this part of its first value is no rounding of zero. */
static const double least_amount = -1e-3;

/* No steady drop at a moderate viscosity ratio is longer than this many radii. */
static const double breakup_length = 2.5;

/* A neck thinner than this many radii does not recover. Those up to the second figure are followed, to time
 * that. */
static const double pinched_neck = 0.1, thin_neck = 0.25;

/* A tension that has fallen to this part of its largest is the likely cause of what goes wrong. */
static const double slack_tension = 0.15;

/* The quadrature follows no grid that is stretched more than this. */
static const double most_anisotropy = 200;

/* In radii from the origin. Further out, rounding alone would hold error-controlled steps down. */
static const double furthest = 1e9;

static double long_axis(const Surface *surface, double volume) {
    double axes[3], directions[9];
    moment_axes(surface->moment, axes, directions);
    return axes[0] / cbrt(0.75 / M_PI * volume);
}

Monitor monitor_create(const Estimator *estimator, const Surface *initial, double stability) {
    const Problem *problem = estimator->problem;
    const size_t drops = problem->drops;
    const Monitor monitor = {problem,
                             estimator,
                             stability,
                             NEW(DropMonitor, drops),
                             NEW(double, drops),
                             NEW(double, drops),
                             .time = problem->time.start};
    for (size_t drop = 0; drop < drops; drop++) {
        const Surface *surface = &initial[drop];
        Drop described;
        problem_describe_drop(problem, drop, surface, &described);
        monitor.drops[drop] = (DropMonitor){.first_volume = surface->volume,
                                            .first_tail = surface_tail(surface),
                                            .first_length = long_axis(surface, surface->volume),
                                            .first_anisotropy = surface->anisotropy,
                                            .neck = INFINITY,
                                            .step_limit = stability / drop_stiffness(&described),
                                            .tension = 1};
    }
    return monitor;
}

void monitor_release(Monitor *monitor) {
    FREE(monitor->drops, monitor->tail, monitor->volume_drift);
}

static const char *remedy(const Problem *problem) {
    return problem->time.fixed ? "a higher surface.degree and a shorter time.step"
                               : "a higher surface.degree";
}

static const char *film_remedy(const Problem *problem) {
    return problem->fluids->values[effect_slot(&repulsion_effect, NULL)] > 0
               ? "raise fluid.repulsion or fluid.repulsion_range"
               : "hold them apart with fluid.repulsion = auto";
}

/* The failure for a drop that shows this symptom, with its likely cause. */
static Status diagnose(const Monitor *monitor, size_t index, double time, const char *symptom) {
    const char *name = monitor->problem->names[index];
    const DropMonitor *drop = &monitor->drops[index];
    if (drop->singular_flow) {
        const Vec3 at = drop->singularity.point;
        return FAIL(
            STATUS_BREAKDOWN,
            "breakdown at t = %.6g: drop '%s' has come within %.2g radii of a singularity of the flow '%s', "
            "at (%.4g, %.4g, %.4g), and %s; end the run sooner, or keep the drop away from there",
            time, name, fmax(drop->singularity.distance, 0), drop->singular_flow->name, at.x, at.y, at.z,
            symptom);
    }
    if (drop->tension < slack_tension)
        return FAIL(STATUS_BREAKDOWN,
                    "breakdown at t = %.6g: the tension on part of drop '%s' is falling to zero, at %.2g of "
                    "its largest, and %s; end the run sooner, or follow it further with %s",
                    time, name, drop->tension, symptom, remedy(monitor->problem));
    if (drop->length > breakup_length && drop->length > 1.5 * drop->first_length)
        return FAIL(STATUS_BREAKDOWN,
                    "breakdown at t = %.6g: drop '%s' has stretched to a half-length of %.3g radii, towards "
                    "pinch-off, and %s; end the run sooner, or follow it further with %s",
                    time, name, drop->length, symptom, remedy(monitor->problem));
    if (monitor->step > drop->step_limit)
        return FAIL(STATUS_BREAKDOWN,
                    "breakdown at t = %.6g: the time step %.3g is unstable for drop '%s', and %s; set "
                    "time.step below %.3g",
                    time, monitor->step, name, symptom, drop->step_limit);
    if (isfinite(drop->neck))
        return FAIL(STATUS_BREAKDOWN,
                    "breakdown at t = %.6g: drop '%s' has a neck of %.2g radii, towards pinch-off, and %s; "
                    "end the run sooner, or follow it further with %s",
                    time, name, drop->neck, symptom, remedy(monitor->problem));
    return FAIL(STATUS_BREAKDOWN,
                "breakdown at t = %.6g: drop '%s' is no longer resolved at degree %d, and %s; try %s", time,
                name, monitor->degree, symptom, remedy(monitor->problem));
}

/* The failure just recorded is a mere symptom on a drop that is near a singularity, unstable or unresolved.
 * Its own advice, which follows a semicolon, then comes second. */
static Status explain_failure(const Monitor *monitor, size_t index, double time) {
    const DropMonitor *drop = &monitor->drops[index];
    if (!drop->singular_flow && monitor->step <= drop->step_limit &&
        monitor->estimator->estimate[index] <= ERROR_WARNING)
        return FAIL(STATUS_BREAKDOWN, "breakdown at t = %.6g: %s", time, failure_message());
    SCOPED char *symptom = memory_format("%s", failure_message());
    char *advice = strchr(symptom, ';');
    if (advice) *advice++ = '\0';
    const Status status = diagnose(monitor, index, time, symptom);
    return advice ? FAIL(status, "%s; or else%s", failure_message(), advice) : status;
}

Status monitor_explain(const Monitor *monitor, const Model *model, double time, Status status) {
    if (status != STATUS_BREAKDOWN) return status;
    if (!model->placed)
        return diagnose(monitor, model->unsound, time, "its surface has folded over or blown up");
    for (size_t drop = 0; drop < monitor->problem->drops; drop++)
        if (monitor->drops[drop].singular_flow) return explain_failure(monitor, drop, time);
    return explain_failure(monitor, monitor->estimator->worst, time);
}

/* True the first time that the condition holds. */
static bool first_time(bool *warned, bool condition) {
    if (*warned || !condition) return false;
    return *warned = true;
}

static Status inspect_flows(Monitor *monitor, size_t index, const Surface *surface, double time) {
    DropMonitor *drop = &monitor->drops[index];
    drop->singular_flow = NULL;
    drop->singularity = far_field_singularity(&monitor->problem->far_field, surface, &drop->singular_flow);
    return drop->singularity.distance < NEAREST_SINGULARITY
               ? diagnose(monitor, index, time, "the formula holds no nearer")
               : STATUS_OK;
}

/* `failed` says that an effect's check has just failed on this drop. */
static Status inspect_effects(Monitor *monitor, size_t index, const DropReport *report, bool failed,
                              double time) {
    DropMonitor *drop = &monitor->drops[index];
    const double least = report->most_tension > 0 ? report->least_tension / report->most_tension : 1;
    if (failed) {
        const double late = least < 0 && monitor->step <= drop->step_limit
                                ? (time - monitor->time) * report->least_tension /
                                      (report->least_tension - drop->least_tension)
                                : 0;
        return explain_failure(monitor, index, time - late);
    }
    drop->tension = least;
    drop->least_tension = report->least_tension;
    const Effect *const *fields = monitor->problem->fields;
    if (first_time(&monitor->warned_negative, report->least < least_amount)) {
        const CarriedField *field = fields[(size_t)report->least_field]->field;
        report_warning(
            "at t = %.6g the %s on drop '%s' has fallen below zero, so the result is unphysical from "
            "here on: degree %d cannot resolve so steep a front; %s%sraise surface.degree",
            time, field->name, monitor->problem->names[index], monitor->degree,
            field->remedy ? field->remedy : "", field->remedy ? ", or " : "");
    }
    if (report->tail < tail_limit) return STATUS_OK;
    SCOPED char *symptom = memory_format("the spectral tail of its %s is %.2g",
                                         fields[(size_t)report->tail_field]->name, report->tail);
    return diagnose(monitor, index, time, symptom);
}

/* A neck thins at a steady rate, so the time at which it passed the limit lies on a line between two
 * inspections. */
static Status inspect_neck(Monitor *monitor, size_t index, const Surface *surface, double time) {
    DropMonitor *drop = &monitor->drops[index];
    const double radius = surface_radius(surface), before = drop->neck;
    const double neck = drop->neck = surface_neck(surface, thin_neck * radius) / radius;
    if (neck > pinched_neck || !(neck < before) || !isfinite(before)) return STATUS_OK;
    const double passed = before > pinched_neck
                              ? time - (time - monitor->time) * (pinched_neck - neck) / (before - neck)
                              : time;
    return FAIL(STATUS_BREAKDOWN,
                "breakdown at t = %.6g: drop '%s' is at pinch-off, with a neck of %g radii that is still "
                "thinning; drops do not split here, so end the run sooner",
                passed, monitor->problem->names[index], pinched_neck);
}

static Status inspect_drop(Monitor *monitor, size_t drop, const Model *model, bool failed, double time) {
    const Surface *surface = &model->solver.surfaces[drop];
    TRY(inspect_flows(monitor, drop, surface, time));
    TRY(inspect_effects(monitor, drop, &model->reports[drop], failed, time));
    const char *name = monitor->problem->names[drop];
    if (!monitor->problem->time.fixed &&
        vec3_norm(vec3_from(surface->centroid)) > furthest * surface_radius(surface))
        return FAIL(STATUS_BREAKDOWN,
                    "breakdown at t = %.6g: drop '%s' is over %g radii from the origin, too far for rounding "
                    "to keep its shape; a stagnation point is unstable, so end the run sooner",
                    time, name, furthest);
    const double tail = monitor->tail[drop] = surface_tail(surface);
    const double drift = monitor->volume_drift[drop] =
        surface->volume / monitor->drops[drop].first_volume - 1;
    /* A step that is known to be unstable is stopped at the first sign, before its output is nonsense. */
    const bool wary = monitor->step > 1.5 * monitor->drops[drop].step_limit;
    if ((tail > (wary ? tail_warning : tail_limit) && tail > 2 * monitor->drops[drop].first_tail) ||
        fabs(drift) > (wary ? drift_warning : drift_limit)) {
        char symptom[96];
        snprintf(symptom, sizeof symptom, "its spectral tail is %.2g and its volume has drifted by %.2g",
                 tail, drift);
        return diagnose(monitor, drop, time, symptom);
    }
    if (first_time(&monitor->warned_volume, fabs(drift) > drift_warning))
        report_warning("at t = %.6g the volume of drop '%s' has drifted by %.2g: try %s", time, name, drift,
                       remedy(monitor->problem));

    monitor->drops[drop].length = long_axis(surface, monitor->drops[drop].first_volume);
    monitor->drops[drop].step_limit = monitor->stability / model->reports[drop].stiffness;
    if (surface->anisotropy > fmax(most_anisotropy, 2 * monitor->drops[drop].first_anisotropy))
        return diagnose(monitor, drop, time, "its grid is stretched too far for the quadrature");
    return inspect_neck(monitor, drop, surface, time);
}

static Status inspect_gap(Monitor *monitor, const Solver *solver, double time) {
    const Surface *surfaces = solver->surfaces;
    const Problem *problem = monitor->problem;
    const Gap gap = narrowest_gap(&solver->domain, surfaces, problem->drops);
    monitor->gap = gap.distance;
    char sides[GAP_WORDS];
    gap_name_sides(problem, &gap, sides);
    if (gap.distance <= 0)
        return FAIL(STATUS_BREAKDOWN,
                    "breakdown at t = %.6g: %s are in contact; %s, or resolve the film between them with %s",
                    time, sides, film_remedy(problem), remedy(problem));
    /* A film of thickness h is about sqrt(h a) wide, and should span half a grid spacing at least. */
    const double size = fmax(surfaces[gap.drops[0]].top_stretch, surfaces[gap.drops[1]].top_stretch);
    const double spacing = M_PI / (double)surfaces->sphere->rings;
    if (first_time(&monitor->warned_gap,
                   !problem->resolution.automatic && gap.distance < size * spacing * spacing / 4))
        report_warning("at t = %.6g the gap of %.2g between %s is too thin for the grid to resolve its film: "
                       "raise surface.degree, or %s",
                       time, gap.distance, sides, film_remedy(problem));
    return STATUS_OK;
}

/* The limit comes from linear theory on a sphere, so it is given some slack. */
static Status inspect_step(Monitor *monitor, size_t drop, double time) {
    if (monitor->step > 3 * monitor->drops[drop].step_limit)
        return diagnose(monitor, drop, time, "each step would multiply its errors many times");
    if (first_time(&monitor->warned_step, monitor->step > 1.2 * monitor->drops[drop].step_limit))
        report_warning("at t = %.6g the time step %.3g is above %.3g, where tension or diffusion makes it "
                       "unstable for drop '%s'",
                       time, monitor->step, monitor->drops[drop].step_limit, monitor->problem->names[drop]);
    return STATUS_OK;
}

Status monitor_inspect(Monitor *monitor, const Model *model, double time, double step) {
    const Surface *surfaces = model->solver.surfaces;
    const size_t drops = monitor->problem->drops;
    monitor->degree = surfaces->sphere->degree;
    size_t faulty = drops;
    model_check(model, CHECK_STEP, &faulty);
    for (size_t drop = 0; drop < drops; drop++) TRY(inspect_drop(monitor, drop, model, drop == faulty, time));
    monitor->step = step;
    monitor->time = time;
    for (size_t drop = 0; drop < drops; drop++) TRY(inspect_step(monitor, drop, time));
    return problem_has_gaps(monitor->problem) ? inspect_gap(monitor, &model->solver, time) : STATUS_OK;
}
