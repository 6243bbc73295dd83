#include "run/forward.h"

#include <stdlib.h>

#include "base/interrupt.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "base/resources.h"
#include "model/cost.h"
#include "model/scales.h"
#include "run/checkpoint.h"
#include "run/plan.h"
#include "run/recorder.h"
#include "store/footprint.h"
#include "store/steps.h"

/* In radii: fixed steps warn when they have erred by this much. */
static const double LARGE_STEP_ERROR = 1e-2;

struct Forward {
    Problem problem;
    Trajectory *trajectory;
    March march;
    Monitor monitor;
    Estimator estimator;
    Recorder recorder;
    Timeline timeline;
    size_t next_break;
    size_t steps;
    bool starts_piece; /* the records start afresh here, since the rate may have a kink or a jump */
    bool checked_steps, warned_of_steps;
    double *fitted; /* [measurements]: the model's values or, until their time has come, the measured ones */
    double misfit_cost;
};

/* Error-controlled steps leave noise in the shape, and so in the velocity, which no degree lowers. So a drop
 * that barely moves is measured like one that is coming to rest, from a speed well above that noise. */
static void allow_for_noise(Forward *forward, const Surface *surfaces) {
    const Problem *problem = &forward->problem;
    const double margin = 10, noise = problem->time.tolerance * forecast_rates(problem, surfaces).stiff;
    for (size_t drop = 0; drop < problem->drops; drop++)
        forward->estimator.memory[drop].top_speed =
            margin * surface_radius(&surfaces[drop]) * fmin(noise, 1 / problem_duration(problem));
}

Forward *forward_create(const Problem *problem, const double *modes, Trajectory *trajectory) {
    Forward *forward = NEW(Forward, 1);
    forward->problem = plan_solves(problem);
    forward->trajectory = trajectory;
    forward->next_break = 1;
    forward->starts_piece = true;
    problem = &forward->problem;
    forward->estimator = estimator_create(problem);
    forward->fitted = NEW(double, problem->measurement_count);
    for (size_t i = 0; i < problem->measurement_count; i++)
        forward->fitted[i] = problem->measurements[i].value;
    forward->recorder = recorder_create(problem, modes, trajectory);

    March *march = &forward->march;
    *march = (March){.problem = problem, .records = forward->recorder.for_adjoint};
    march_set(march, estimator_first_degree(problem, modes), problem->time.start,
              &forward->recorder.last_layout, forward->recorder.last_state);
    surfaces_set(march->model.solver.surfaces, problem->drops,
                 march_state(march) + march->model.state.start[FIELD_POSITION]);
    forward->monitor =
        monitor_create(&forward->estimator, march->model.solver.surfaces,
                       problem->time.fixed ? scheme_of(problem->time.method)->stability : INFINITY);
    if (!problem->time.fixed) allow_for_noise(forward, march->model.solver.surfaces);
    return forward;
}

void forward_destroy(Forward *forward) {
    if (!forward) return;
    march_release(&forward->march);
    timeline_release(&forward->timeline);
    monitor_release(&forward->monitor);
    estimator_release(&forward->estimator);
    FREE(forward->recorder.last_state, forward->fitted, forward);
}

const double *forward_fitted(const Forward *forward) {
    return forward->fitted;
}

/* Says when and why the march failed. */
static Status explain(const Forward *forward, Status status) {
    return monitor_explain(&forward->monitor, &forward->march.model, forward->march.solve_time, status);
}

static Status change_degree(Forward *forward, int degree) {
    March *march = &forward->march;
    Problem larger = forward->problem;
    larger.degree = degree;
    if (degree > march->model.state.degree &&
        ranks_agree(resources_check_memory(problem_memory(&larger))) != STATUS_OK)
        return FAIL(
            STATUS_BREAKDOWN,
            "breakdown at t = %.6g: the accuracy calls for degree %d, but %s; fix surface.degree at %d",
            march_time(march), degree, failure_message(), march->model.state.degree);
    if (trajectory_is_on_file(forward->trajectory))
        report_detail("degree %d from t = %.6g", degree, march_time(march));
    /* At the start the design itself is still at hand, with all its degrees. */
    const Recorder *recorder = &forward->recorder;
    march_set(march, degree, march_time(march),
              recorder->rows == 0 ? &recorder->last_layout : &march->model.state,
              recorder->rows == 0 ? recorder->last_state : march_state(march));
    trajectory_widen(forward->trajectory, degree);
    forward->starts_piece = true;
    return STATUS_OK;
}

Status forward_start(Forward *forward) {
    TRY(plan_steps(&forward->problem, forward->march.model.solver.surfaces, &forward->timeline));
    return recorder_open(&forward->recorder, &forward->timeline, NULL);
}

static Status resume_fit(Forward *forward, Trajectory *earlier) {
    if (forward->problem.measurement_count == 0) return STATUS_OK;
    free(forward->fitted);
    TRY(trajectory_get_whole(earlier, "/forward/fitted", &forward->fitted));
    forward->misfit_cost = cost_of_misfits(&forward->problem, forward->fitted);
    return STATUS_OK;
}

Status forward_resume(Forward *forward, Trajectory *earlier) {
    const int degree = (int)trajectory_stored(earlier, AXIS_THETA) - 1;
    TRY(steps_load(&forward->problem, earlier, false, &forward->timeline));
    TRY(recorder_open(&forward->recorder, &forward->timeline, earlier));
    trajectory_widen(forward->trajectory, degree);
    TRY(checkpoint_load(earlier, &forward->timeline, &forward->march, &forward->estimator, &forward->steps));
    const double time = march_time(&forward->march);
    while (forward->next_break < forward->timeline.breaks &&
           forward->timeline.break_time[forward->next_break] <= time)
        forward->next_break++;

    TRY(resume_fit(forward, earlier));
    report_note("resuming from %s at step %zu, t = %.6g", trajectory_name(earlier), forward->steps, time);
    return recorder_copy(&forward->recorder, earlier, forward->steps);
}

static double next_fixed_time(const Forward *forward) {
    return timeline_time(&forward->timeline, forward->steps + 1);
}

/* Places the surfaces of a state, and has the monitor look at them. */
static Status inspect(Forward *forward, double time, const double *state) {
    March *march = &forward->march;
    march->solve_time = time;
    TRY(explain(forward, model_set(&march->model, time, &march->model.state, state)));
    return monitor_inspect(&forward->monitor, &march->model, time,
                           forward->problem.time.fixed ? next_fixed_time(forward) - time : 0);
}

/* Stores a state that has been inspected, solved for and measured. Sets the running cost so far or, at the
 * end, the whole cost. */
static Status put_row(Forward *forward, double time, const double *state, double *cost) {
    const March *march = &forward->march;
    *cost = state[march->model.state.start[FIELD_COST]] + forward->misfit_cost;
    if (time == forward->problem.time.end)
        *cost += cost_closing(&forward->problem, march->model.solver.surfaces);
    TRY(cost_check(*cost));
    const Snapshot snapshot = {time, *cost, march, &forward->monitor, &forward->estimator, state};
    recorder_put_row(&forward->recorder, &snapshot);
    return STATUS_OK;
}

/* The same, with a solve of its own. */
static Status solve_row(Forward *forward, double time, const double *state, double *cost) {
    TRY(inspect(forward, time, state));
    TRY(explain(forward, march_solve_aside(&forward->march, time, state)));
    estimator_measure(&forward->estimator, &forward->march.model);
    return put_row(forward, time, state, cost);
}

static void warn_of_fixed_steps(Forward *forward) {
    const TimeOptions *options = &forward->problem.time;
    const March *march = &forward->march;
    const char *advice = "shorten time.step, or leave out step, courant and method for error control";
    if (!forward->checked_steps && plan_check_steps(&march->model, &forward->timeline) != STATUS_OK)
        report_warning("%s: %s", failure_message(), advice);
    forward->checked_steps = true;
    if (forward->warned_of_steps ||
        march->step_error.sum <= (options->tolerance_stated ? options->tolerance : LARGE_STEP_ERROR))
        return;
    forward->warned_of_steps = true;
    report_warning("by t = %.6g the fixed steps have erred by about %.2g radii: %s", march_time(march),
                   march->step_error.sum, advice);
}

/* Leaves the present state inspected, solved for and measured, at a degree that suits it. */
static Status settle(Forward *forward) {
    March *march = &forward->march;
    for (bool first = true;; first = false) {
        TRY(inspect(forward, march_time(march), march_state(march)));
        if (!march->solved) {
            TRY(explain(forward, march_solve(march)));
            estimator_measure(&forward->estimator, &march->model);
        }
        const int degree = estimator_degree(&forward->estimator, forward->steps),
                  present = march->model.state.degree;
        const bool at_end = march_time(march) == forward->problem.time.end;
        if (degree == present || (degree < present && (!first || at_end || forward->recorder.rows == 0)))
            return STATUS_OK;
        TRY(change_degree(forward, degree));
    }
}

static Status compare_measurements(Forward *forward, double time) {
    const Problem *problem = &forward->problem;
    Model *model = &forward->march.model;
    const MeasuredRange range = plan_measurements(problem, &forward->timeline, time);
    if (range.first == range.end) return STATUS_OK;
    TRY(model_place(model, march_state(&forward->march) + model->state.start[FIELD_POSITION]));
    for (size_t i = range.first; i < range.end; i++)
        forward->fitted[i] = measurement_model(&problem->measurements[i],
                                               &model->solver.surfaces[problem->measurements[i].drop]);
    forward->misfit_cost = cost_of_misfits(problem, forward->fitted);
    return STATUS_OK;
}

static Status observe(Forward *forward, double *cost) {
    const Problem *problem = &forward->problem;
    March *march = &forward->march;
    const size_t solves = march->solves;
    TRY(settle(forward));
    const double time = march_time(march);
    estimator_warn(&forward->estimator, "velocity", time);
    if (problem->time.fixed) warn_of_fixed_steps(forward);
    TRY(compare_measurements(forward, time));
    *cost = march_state(march)[march->model.state.start[FIELD_COST]];
    /* An implicit step leaves the flow of a state just beside its own, and a stored time within the step
     * leaves another. */
    const bool stale = march->solves == solves && (problem->time.output > 0 || time == problem->time.end);
    if (plan_is_output(problem, time))
        TRY((stale ? solve_row : put_row)(forward, time, march_state(march), cost));
    if (trajectory_is_on_file(forward->trajectory)) {
        report_progress("run", (size_t)(1000 * problem_phase(problem, time)), 1000);
        report_detail("step %zu, t = %.6g, cost %.6g, %zu GMRES iterations", forward->steps, time, *cost,
                      march->model.iterations);
    }
    return STATUS_OK;
}

/* Stores the multiples of time.output within the last step, which began at `from`. */
static Status put_outputs_within(Forward *forward, double from) {
    const Problem *problem = &forward->problem;
    const double to = march_time(&forward->march);
    SCOPED double *state = SCRATCH(double, forward->march.size);
    for (double time = plan_next_output(problem, from); plan_is_before(problem, time, to);) {
        adaptive_interpolate(forward->march.adaptive, time, state);
        TRY(solve_row(forward, time, state, &(double){0}));
        time = plan_next_output(problem, time);
    }
    return STATUS_OK;
}

static Status step_with_control(Forward *forward) {
    March *march = &forward->march;
    const double from = march_time(march), stop = forward->timeline.break_time[forward->next_break];
    if (forward->steps >= MAX_STEPS)
        return FAIL(
            STATUS_BREAKDOWN,
            "breakdown at t = %.6g: the run has taken %d steps, which is the limit; loosen time.tolerance",
            from, MAX_STEPS);
    if (forward->starts_piece)
        recorder_put_step(&forward->recorder, march, adaptive_samples(march->adaptive) - 1);

    TRY(explain(forward, march_step(march, stop, INFINITY)));
    estimator_measure(&forward->estimator, &march->model);
    recorder_put_step(&forward->recorder, march, 0);

    forward->steps++;
    forward->starts_piece = march_time(march) == stop;
    if (forward->starts_piece) forward->timeline.break_step[forward->next_break++] = forward->steps;
    return put_outputs_within(forward, from);
}

Status forward_step(Forward *forward) {
    TRY(observe(forward, &(double){0}));
    if (!forward->problem.time.fixed) return step_with_control(forward);
    TRY(explain(forward, march_step(&forward->march, next_fixed_time(forward), 0)));
    forward->steps++;
    recorder_put_step(&forward->recorder, &forward->march, 0);
    return STATUS_OK;
}

Status forward_finish(Forward *forward, double *cost) {
    while (march_time(&forward->march) < forward->timeline.break_time[forward->timeline.breaks - 1]) {
        TRY(forward_step(forward));
        if (interrupt_pending())
            return FAIL(STATUS_INTERRUPTED, "interrupted at t = %.6g, after step %zu",
                        march_time(&forward->march), forward->steps);
        TRY(ranks_agree(trajectory_status(forward->trajectory)));
    }
    TRY(observe(forward, cost));
    trajectory_put_whole(forward->trajectory, "/cost/value", cost);
    return STATUS_OK;
}

void forward_close(Forward *forward, bool resumable) {
    Timeline *timeline = &forward->timeline;
    for (size_t i = forward->next_break; !forward->problem.time.fixed && i < timeline->breaks; i++)
        timeline->break_step[i] = forward->steps;
    steps_put(timeline, forward->trajectory);
    recorder_close(&forward->recorder);
    if (forward->problem.measurement_count > 0)
        trajectory_put_whole(forward->trajectory, "/forward/fitted", forward->fitted);
    if (resumable) checkpoint_put(&forward->march, &forward->estimator, forward->steps, forward->trajectory);
}
