#include "run/forward.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/interrupt.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "model/cost.h"
#include "run/plan.h"
#include "run/snapshot.h"
#include "stepper/runge_kutta.h"
#include "store/steps.h"

/* The head of /forward/state, which goes on with the surfaces and the past densities. */
enum { SAVED_STEPS, SAVED_COST, SAVED_HEAD };

struct Forward {
    const Problem *problem;
    Trajectory *trajectory;
    Model model;
    Watch watch;
    Timeline timeline;
    RungeKutta stepper;
    size_t steps, rows;    /* taken, and stored */
    double *last_position; /* [drop][3][modes], of the last row */
};

static size_t position_size(const Forward *forward) {
    return layout_field_size(&forward->model.state, FIELD_POSITION);
}

static double *field_of(const Forward *forward, FieldName field) {
    return forward->stepper.state + forward->model.state.start[field];
}

/* Says when and why the model failed. */
static Status explain(const Forward *forward, double time, Status status) {
    if (status == STATUS_OK) return status;
    if (!forward->model.placed) return watch_lost_surface(&forward->watch, forward->model.unsound, time);
    return FAIL(status, "breakdown at t = %.6g: %s", time, failure_message());
}

static Status forward_rate(void *context, double time, size_t stage, const double *state, double *rate,
                           double *outputs) {
    (void)stage;
    Forward *forward = context;
    double *record = forward->stepper.system.outputs > 0 ? outputs : NULL;
    return explain(forward, time, model_rate(&forward->model, time, state, rate, record));
}

Forward *forward_create(const Problem *problem, const double *modes, Trajectory *trajectory) {
    const Tableau *scheme = scheme_of(problem->time.method);
    Forward *forward = NEW(Forward, 1);
    *forward =
        (Forward){problem, trajectory, .model = model_create(problem, problem->degree, scheme->stages)};
    Model *model = &forward->model;
    surfaces_set(model->solver.surfaces, problem->drops, modes);
    forward->watch = watch_create(problem, model->solver.surfaces, scheme->stability);
    forward->last_position = DUPLICATE(double, modes, position_size(forward));

    const bool records = trajectory_keeps(trajectory) && cost_has_adjoint(problem);
    const System system = {model->state.size, records ? model->record.size : 0, forward, forward_rate};
    double *state = NEW(double, system.size);
    memcpy(state + model->state.start[FIELD_POSITION], modes, position_size(forward) * sizeof *state);
    forward->stepper = runge_kutta_create(scheme, &system, 0, state);
    free(state);
    return forward;
}

void forward_destroy(Forward *forward) {
    if (!forward) return;
    runge_kutta_release(&forward->stepper);
    timeline_release(&forward->timeline);
    watch_release(&forward->watch);
    model_release(&forward->model);
    free(forward->last_position);
    free(forward);
}

static Status open_datasets(Forward *forward) {
    const size_t steps = forward->timeline.steps;
    Axes *axes = trajectory_axes(forward->trajectory);
    axes->length[AXIS_TIME] = steps + 1;
    axes->length[AXIS_STEP] = steps;
    steps_put(&forward->timeline, forward->trajectory);
    double bytes = snapshot_open(forward->problem, forward->trajectory);
    if (forward->stepper.system.outputs > 0) bytes += trajectory_open(forward->trajectory, "/forward/record");
    return trajectory_check_room(forward->trajectory, bytes, steps);
}

Status forward_start(Forward *forward) {
    TRY(plan_steps(forward->problem, forward->model.solver.surfaces, &forward->timeline));
    return open_datasets(forward);
}

static size_t saved_size(const Forward *forward) {
    return SAVED_HEAD + position_size(forward) + forward->model.guess.slots * forward->model.guess.size;
}

static Status restore(Forward *forward, Trajectory *earlier, const double *saved) {
    Guess *guess = &forward->model.guess;
    forward->steps = forward->rows = trajectory_stored(earlier, AXIS_TIME);
    if (trajectory_stored(earlier, AXIS_STATE) != saved_size(forward) ||
        trajectory_stored(earlier, AXIS_STEP) > forward->steps ||
        saved[SAVED_STEPS] != (double)forward->steps)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: /forward/state does not follow its last step; run without --resume",
                    trajectory_name(earlier));
    forward->stepper.time = timeline_time(&forward->timeline, forward->steps);
    *field_of(forward, FIELD_COST) = saved[SAVED_COST];
    memcpy(field_of(forward, FIELD_POSITION), saved + SAVED_HEAD, position_size(forward) * sizeof *saved);
    memcpy(guess->past, saved + SAVED_HEAD + position_size(forward),
           guess->slots * guess->size * sizeof *saved);
    guess->solves = forward->steps * forward->stepper.tableau->stages;
    return STATUS_OK;
}

static Status copy_rows(const Forward *forward, Trajectory *earlier) {
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)); i++) {
        const Axis axis = dataset->axes[0];
        if (!dataset_is_in(dataset, "/forward") || (axis != AXIS_TIME && axis != AXIS_STEP) ||
            !trajectory_has(earlier, dataset->path))
            continue;
        for (size_t row = 0; row < trajectory_stored(earlier, axis); row++) {
            const double *values = NULL;
            TRY(trajectory_get(earlier, dataset->path, row, &values));
            trajectory_put(forward->trajectory, dataset->path, row, values);
        }
    }
    return STATUS_OK;
}

Status forward_resume(Forward *forward, Trajectory *earlier) {
    TRY(steps_load(forward->problem, earlier, false, &forward->timeline));
    TRY(open_datasets(forward));
    double *saved = NULL;
    Status status = trajectory_get_whole(earlier, "/forward/state", &saved);
    if (status == STATUS_OK) status = restore(forward, earlier, saved);
    free(saved);
    TRY(status);
    free(forward->last_position);
    TRY(trajectory_get_whole(earlier, "/forward/final_modes", &forward->last_position));
    report_note("resuming from %s at step %zu of %zu", trajectory_name(earlier), forward->steps,
                forward->timeline.steps);
    return copy_rows(forward, earlier);
}

/* Checks the surfaces, solves and stores a row. Sets the running cost so far or, at the end, the whole cost.
 */
static Status observe(Forward *forward, double *cost) {
    Model *model = &forward->model;
    const double time = forward->stepper.time, *position = field_of(forward, FIELD_POSITION);
    TRY(explain(forward, time, model_place(model, position)));
    TRY(watch_inspect(&forward->watch, model->solver.surfaces, time,
                      timeline_time(&forward->timeline, forward->steps + 1) - time));
    TRY(runge_kutta_begin(&forward->stepper));
    *cost = *field_of(forward, FIELD_COST);
    if (forward->steps == forward->timeline.steps)
        *cost += cost_closing(forward->problem, model->solver.surfaces);
    TRY(cost_check(*cost));
    snapshot_put(model, &forward->watch, time, *cost, forward->rows++, forward->trajectory);
    memcpy(forward->last_position, position, position_size(forward) * sizeof *position);
    if (trajectory_is_on_file(forward->trajectory)) {
        report_progress("step", forward->steps, forward->timeline.steps);
        report_detail("step %zu of %zu, t = %.6g, cost %.6g, %zu GMRES iterations", forward->steps,
                      forward->timeline.steps, time, *cost, model->iterations);
    }
    return STATUS_OK;
}

Status forward_step(Forward *forward) {
    TRY(observe(forward, &(double){0}));
    TRY(runge_kutta_step(&forward->stepper, timeline_time(&forward->timeline, forward->steps + 1)));
    trajectory_put(forward->trajectory, "/forward/record", forward->steps++, forward->stepper.outputs);
    return STATUS_OK;
}

Status forward_finish(Forward *forward, double *cost) {
    while (forward->steps < forward->timeline.steps) {
        TRY(forward_step(forward));
        if (interrupt_pending())
            return FAIL(STATUS_INTERRUPTED, "interrupted at t = %.6g, after step %zu of %zu",
                        forward->stepper.time, forward->steps, forward->timeline.steps);
        TRY(ranks_agree(trajectory_status(forward->trajectory)));
    }
    TRY(observe(forward, cost));
    trajectory_put_whole(forward->trajectory, "/cost/value", cost);
    return STATUS_OK;
}

void forward_close(Forward *forward, bool resumable) {
    Axes *axes = trajectory_axes(forward->trajectory);
    axes->length[AXIS_TIME] = forward->rows;
    axes->length[AXIS_STEP] = forward->steps;
    snapshot_put_final(&forward->model, forward->last_position, forward->trajectory);
    if (!resumable) return;

    const Guess *guess = &forward->model.guess;
    double *saved = NEW(double, saved_size(forward));
    saved[SAVED_STEPS] = (double)forward->steps;
    saved[SAVED_COST] = *field_of(forward, FIELD_COST);
    memcpy(saved + SAVED_HEAD, field_of(forward, FIELD_POSITION), position_size(forward) * sizeof *saved);
    memcpy(saved + SAVED_HEAD + position_size(forward), guess->past,
           guess->slots * guess->size * sizeof *saved);
    axes->length[AXIS_STATE] = saved_size(forward);
    trajectory_put_whole(forward->trajectory, "/forward/state", saved);
    free(saved);
}
