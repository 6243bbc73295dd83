#include "run/backward.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "model/adjoint.h"
#include "model/cost.h"
#include "stepper/runge_kutta.h"
#include "store/steps.h"

typedef struct {
    const Problem *problem;
    Trajectory *trajectory;
    const Tableau *scheme;
    Timeline timeline;
    double *final_modes; /* NULL when the cost does not depend on the drops, and there is nothing to solve */
    Model model;
    RungeKutta stepper;
    const double *records; /* [stages], of the step under way */
} Backward;

/* The stages meet the forward ones in reverse. */
static Status backward_rate(void *context, double time, size_t stage, const double *state, double *rate,
                            double *outputs) {
    Backward *run = context;
    const double *record = run->records + (run->scheme->stages - 1 - stage) * run->model.record.size;
    const Status status = adjoint_rate(&run->model, time, record, state, rate, outputs);
    return status == STATUS_OK ? status : FAIL(status, "breakdown at t = %.6g: %s", time, failure_message());
}

static Status prepare(Backward *run) {
    Trajectory *trajectory = run->trajectory;
    TRY(steps_load(run->problem, trajectory, true, &run->timeline));
    trajectory_axes(trajectory)->length[AXIS_TIME] = run->timeline.steps + 1;
    trajectory_axes(trajectory)->length[AXIS_STEP] = run->timeline.steps;
    trajectory_open(trajectory, "/adjoint/time");
    trajectory_open(trajectory, "/adjoint/stage_time");
    if (run->problem->far_field.count > 0) trajectory_open(trajectory, "/adjoint/stage_sensitivity");
    if (!cost_has_adjoint(run->problem)) return STATUS_OK;
    TRY(trajectory_get_whole(trajectory, "/forward/final_modes", &run->final_modes));
    return trajectory_check_room(trajectory, trajectory_open(trajectory, "/adjoint/scalar_modes"),
                                 run->timeline.steps);
}

static Status start(Backward *run) {
    run->model = model_create(run->problem, run->problem->degree, run->scheme->stages);
    const System system = {run->model.adjoint.size, run->problem->far_field.count, run, backward_rate};
    double *state = NEW(double, system.size);
    const Status status = adjoint_at_end(&run->model, run->final_modes, state);
    run->stepper =
        runge_kutta_create(run->scheme, &system, timeline_time(&run->timeline, run->timeline.steps), state);
    free(state);
    return status;
}

static void put_state(const Backward *run, size_t row) {
    trajectory_put(run->trajectory, "/adjoint/time", row, &(double){timeline_time(&run->timeline, row)});
    if (run->final_modes) trajectory_put(run->trajectory, "/adjoint/scalar_modes", row, run->stepper.state);
    if (trajectory_is_on_file(run->trajectory))
        report_progress("step", run->timeline.steps - row, run->timeline.steps);
}

/* The stages are stored in the order of the forward run. */
static void put_stages(const Backward *run, size_t step) {
    const size_t stages = run->scheme->stages, flows = run->problem->far_field.count;
    const double from = timeline_time(&run->timeline, step), to = timeline_time(&run->timeline, step + 1);
    double times[MAX_STAGES], *sensitivity = NEW_ROWS(double, stages, flows);
    for (size_t stage = 0; stage < stages; stage++) {
        times[stage] = from + run->scheme->offset[stage] * (to - from);
        for (size_t flow = 0; run->final_modes && flow < flows; flow++)
            sensitivity[stage * flows + flow] = run->stepper.outputs[(stages - 1 - stage) * flows + flow];
    }
    trajectory_put(run->trajectory, "/adjoint/stage_time", step, times);
    trajectory_put(run->trajectory, "/adjoint/stage_sensitivity", step, sensitivity);
    free(sensitivity);
}

static Status step_back(Backward *run, size_t step) {
    Status status = trajectory_status(run->trajectory);
    if (status == STATUS_OK && run->final_modes)
        status = trajectory_get(run->trajectory, "/forward/record", step, &run->records);
    TRY(ranks_agree(status));
    if (!run->final_modes) return STATUS_OK;
    TRY(runge_kutta_step(&run->stepper, timeline_time(&run->timeline, step)));
    if (dense_is_finite(run->stepper.system.size, run->stepper.state)) return STATUS_OK;
    return FAIL(STATUS_BREAKDOWN, "breakdown at t = %.6g: the adjoint blew up; shorten time.step",
                run->stepper.time);
}

static Status take_steps(Backward *run) {
    TRY(ranks_agree(prepare(run)));
    if (run->final_modes) TRY(start(run));
    put_state(run, run->timeline.steps);
    for (size_t step = run->timeline.steps; step-- > 0;) {
        TRY(step_back(run, step));
        put_stages(run, step);
        put_state(run, step);
    }
    return STATUS_OK;
}

Status backward_run(const Problem *problem, Trajectory *trajectory) {
    Backward run = {problem, trajectory, .scheme = scheme_of(problem->time.method)};
    const Status status = take_steps(&run);
    runge_kutta_release(&run.stepper);
    model_release(&run.model);
    timeline_release(&run.timeline);
    free(run.final_modes);
    return status;
}
