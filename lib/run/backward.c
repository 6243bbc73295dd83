/* The sensitivities are stored interval by interval: over the fixed steps, or else between the stored times
 * and the knots. */
#include "run/backward.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "model/adjoint.h"
#include "model/cost.h"
#include "model/error_scale.h"
#include "model/estimator.h"
#include "run/march.h"
#include "run/plan.h"
#include "run/projection.h"
#include "run/snapshot.h"
#include "store/steps.h"

/* A place among the ends of the intervals, going backwards: the counts of the rows and of the breaks that
 * come before it. */
typedef struct {
    double time;
    size_t rows, breaks, steps;
    bool stored; /* the time is that of the next row */
} Place;

typedef struct {
    Problem problem;
    Trajectory *trajectory;
    Timeline timeline;
    size_t intervals;    /* still to go */
    double *final_modes; /* NULL when the cost does not depend on the drops, and there is nothing to solve */
    March march;
    Estimator estimator;
    double *largest_error;          /* [drop] */
    double *by_parameter;           /* [parameter_count], so far */
    double late_size, largest_size; /* of X*: the largest in the last tenth of the run, and in all */
    Projection projection;
} Backward;

static Place last_place(const Backward *run) {
    const Timeline *timeline = &run->timeline;
    return (Place){run->problem.time.end, trajectory_stored(run->trajectory, AXIS_TIME) - 1,
                   timeline->breaks - 1, timeline->steps, true};
}

static Status move_back(const Backward *run, Place *place) {
    const double *row_time = NULL, slack = 10 * SAME_TIME * problem_duration(&run->problem);
    if (place->rows > 0) TRY(trajectory_get(run->trajectory, "/forward/time", place->rows - 1, &row_time));
    if (!row_time || *row_time >= place->time || *row_time < run->problem.time.start)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: /forward/time does not rise from the start to the end; run evolve-forward again",
                    trajectory_name(run->trajectory));
    if (run->problem.time.fixed) {
        place->time = timeline_time(&run->timeline, --place->steps);
        place->stored = *row_time >= place->time - slack;
    } else {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it misses that steps_load fills the timeline
        const double knot = run->timeline.break_time[place->breaks - 1];
        /* The steps themselves may be shorter than the slack. */
        const bool same = run->problem.time.output > 0 && fabs(*row_time - knot) <= slack;
        place->stored = same || *row_time >= knot;
        place->time = place->stored && !same ? *row_time : knot;
        if (place->time == knot) place->breaks--;
    }
    if (place->stored) place->rows--;
    return STATUS_OK;
}

static Status prepare(Backward *run) {
    const Problem *problem = &run->problem;
    Trajectory *trajectory = run->trajectory;
    TRY(steps_load(problem, trajectory, true, &run->timeline));
    for (Place place = last_place(run); place.time > problem->time.start; run->intervals++)
        TRY(move_back(run, &place));
    if (cost_has_adjoint(problem)) {
        TRY(trajectory_get_whole(trajectory, "/forward/final_modes", &run->final_modes));
        TRY(replay_create(problem, trajectory, &run->march.replay));
        if (problem->time.fixed && trajectory_stored(trajectory, AXIS_STEP) != run->intervals)
            return FAIL(STATUS_BAD_INPUT,
                        "%s: /forward/record has the wrong shape for its steps; run evolve-forward again",
                        trajectory_name(trajectory));
    }

    Axes *axes = trajectory_axes(trajectory);
    axes->length[AXIS_TIME] = trajectory_stored(trajectory, AXIS_TIME);
    axes->length[AXIS_STEP] = run->intervals;
    axes->length[AXIS_STAGE] = scheme_of(problem->time.method)->stages;
    trajectory_open(trajectory, "/adjoint/time");
    trajectory_open(trajectory, "/adjoint/stage_time");
    if (problem->far_field.count > 0) trajectory_open(trajectory, "/adjoint/stage_sensitivity");
    if (!run->final_modes) return STATUS_OK;
    const double bytes = trajectory_open(trajectory, "/adjoint/scalar_modes");
    return trajectory_check_room(trajectory, bytes, run->intervals);
}

/* The drops of an emulsion part exponentially from any path beside their own, and the adjoint grows as fast
 * going back. The gradient then holds only for changes that are as many times smaller, and the steps' errors
 * grow alike. */
static void warn_of_chaos(Backward *run) {
    const Problem *problem = &run->problem;
    const March *march = &run->march;
    for (size_t drop = 0; drop < problem->drops; drop++)
        run->largest_size = fmax(run->largest_size, adjoint_size(&march->model, march_state(march), drop));
    if (problem_phase(problem, march_time(march)) > 0.9 || run->late_size == 0)
        run->late_size = run->largest_size;
    const double most = fmin(1e3, 0.3 / problem->time.tolerance);
    if (run->largest_size > most * run->late_size)
        report_warning("at t = %.6g the adjoint has grown %.2g times, so the emulsion is chaotic and the run "
                       "too long for its gradient to mean anything; keep it to a length of about %.2g",
                       march_time(march), run->largest_size / run->late_size,
                       (problem->time.end - march_time(march)) / 2);
}

/* The degree is the forward run's, or higher if the adjoint needs that and the steps can follow. */
static Status step_back(Backward *run, double to) {
    March *march = &run->march;
    const double from = march_time(march);
    double longest = INFINITY;
    int degree = 0;
    TRY(ranks_agree(replay_look_back(march->replay, from, run->intervals - 1, &longest, &degree)));
    const int own =
        march->adaptive && march->solves > 0 ? estimator_degree(&run->estimator, march->solves / 2) : 0;
    if (own > degree) degree = own;
    if (degree != march->model.adjoint.degree)
        march_set(march, degree, from, &march->model.adjoint, march_state(march));

    Status status = march_step(march, to, longest);
    if (status == STATUS_OK && !dense_is_finite(march->size, march_state(march)))
        status = FAIL(STATUS_BREAKDOWN, "the adjoint blew up; shorten time.step");
    if (status == STATUS_BREAKDOWN) return FAIL(status, "breakdown at t = %.6g: %s", from, failure_message());
    TRY(status);
    if (lattice_exists(&run->problem.domain.lattice)) warn_of_chaos(run);
    estimator_measure(&run->estimator, &march->model);
    for (size_t drop = 0; drop < run->problem.drops; drop++)
        run->largest_error[drop] = fmax(run->largest_error[drop], run->estimator.estimate[drop]);
    if (!march->adaptive || !estimator_can_rise(&run->estimator))
        estimator_warn(&run->estimator, "adjoint velocity", march_time(march));
    return STATUS_OK;
}

/* Starts the adjoint from the closing cost and the last measurements. */
static Status begin_at_end(Backward *run) {
    const Problem *problem = &run->problem;
    March *march = &run->march;
    const double end = problem->time.end;
    int degree = 0;
    TRY(ranks_agree(replay_look_back(march->replay, end, run->intervals - 1, &(double){0}, &degree)));
    march_set(march, degree, end, NULL, NULL);
    SCOPED double *position = SCRATCH_ROWS(double, 3 * problem->drops, mode_count(degree)),
                  *adjoint = NEW(double, march->size);
    modes_copy(3 * problem->drops, problem->degree, run->final_modes, degree, position);
    TRY(adjoint_at_end(&march->model, position, adjoint));
    TRY(adjoint_add_measurements(&march->model, position, plan_measurements(problem, &run->timeline, end),
                                 adjoint));
    march_set(march, degree, end, &march->model.adjoint, adjoint);
    return STATUS_OK;
}

/* What happens at the time that a step has reached: measurements make the adjoint jump, and the start gives
 * the derivatives by the first centres. */
static Status arrive(Backward *run, double time) {
    const Problem *problem = &run->problem;
    March *march = &run->march;
    Model *model = &march->model;
    const MeasuredRange measured = plan_measurements(problem, &run->timeline, time);
    const bool jumps = measured.first != measured.end && cost_fit_weight(problem) != 0,
               gives_centers = time == problem->time.start && problem_varies(problem, NULL);
    if (!jumps && !gives_centers) return STATUS_OK;
    SCOPED double *record = SCRATCH(double, model->record.size),
                  *adjoint = DUPLICATE(double, march_state(march), march->size);
    TRY(ranks_agree(
        replay_at(march->replay, time, scheme_of(problem->time.method)->stages - 1, &model->record, record)));
    if (jumps) {
        TRY(adjoint_add_measurements(model, record + model->record.start[FIELD_POSITION], measured, adjoint));
        march_set(march, model->adjoint.degree, time, &model->adjoint, adjoint);
    }
    return gives_centers ? adjoint_at_start(model, record, adjoint, run->by_parameter) : STATUS_OK;
}

/* Goes back over one interval, and sets sensitivity[stage][channel] in the order of the forward run. */
static Status cross(Backward *run, const Place *from, double start, double *sensitivity) {
    March *march = &run->march;
    const size_t channels = problem_channels(&run->problem);
    if (!march->adaptive) {
        TRY(step_back(run, start));
        const size_t stages = march->fixed.tableau->stages;
        for (size_t i = 0; i < stages * channels; i++)
            sensitivity[i] = march->fixed.outputs[(stages - 1 - i / channels) * channels + i % channels];
        return STATUS_OK;
    }
    run->projection.start = start;
    while (run->projection.reached > start) {
        if (march_time(march) >= run->projection.reached)
            TRY(step_back(run, run->timeline.break_time[from->breaks - 1]));
        projection_add(&run->projection, march->adaptive, march->model.adjoint.size,
                       fmax(start, march_time(march)));
    }
    projection_finish(&run->projection, sensitivity);
    return STATUS_OK;
}

static void put_row(const Backward *run, const Place *place) {
    const March *march = &run->march;
    if (trajectory_is_on_file(run->trajectory))
        report_progress("run", (size_t)(1000 * (1 - problem_phase(&run->problem, place->time))), 1000);
    if (!place->stored) return;
    trajectory_put(run->trajectory, "/adjoint/time", place->rows, &place->time);
    if (!run->final_modes) return;
    const Layout *layout = &march->model.adjoint;
    SCOPED double *state = DUPLICATE(double, march_state(march), march->size);
    if (march->adaptive) adaptive_interpolate(march->adaptive, place->time, state);
    snapshot_put_modes(run->trajectory, "/adjoint/scalar_modes", place->rows, layout->degree,
                       state + layout->start[FIELD_POSITION_ADJOINT]);
}

/* Integrates the parameters' part of sensitivity[stage][channel] over an interval, and leaves
 * sensitivity[stage][flow]. */
static void take_parameters(const Backward *run, double length, double *sensitivity) {
    const Tableau *scheme = scheme_of(run->problem.time.method);
    const size_t flows = run->problem.far_field.count, channels = problem_channels(&run->problem);
    for (size_t stage = 0; stage < scheme->stages; stage++) {
        dense_add(channels - flows, scheme->weight[stage] * length, sensitivity + stage * channels + flows,
                  run->by_parameter);
        memmove(sensitivity + stage * flows, sensitivity + stage * channels, flows * sizeof *sensitivity);
    }
}

static Status take_interval(Backward *run, Place *place) {
    SCOPED double *sensitivity = NEW_ROWS(double, MAX_STAGES, problem_channels(&run->problem));
    const Tableau *scheme = scheme_of(run->problem.time.method);
    const Place from = *place;
    TRY(ranks_agree(move_back(run, place)));
    if (run->final_modes) {
        TRY(cross(run, &from, place->time, sensitivity));
        take_parameters(run, from.time - place->time, sensitivity);
        TRY(arrive(run, place->time));
    }
    double times[MAX_STAGES];
    for (size_t stage = 0; stage < scheme->stages; stage++)
        times[stage] = place->time + scheme->offset[stage] * (from.time - place->time);
    run->intervals--;
    trajectory_put(run->trajectory, "/adjoint/stage_time", run->intervals, times);
    trajectory_put(run->trajectory, "/adjoint/stage_sensitivity", run->intervals, sensitivity);
    put_row(run, place);
    return STATUS_OK;
}

/* Near an optimum the adjoint flow dies out, and what is left of it is mostly too fine for any control to act
 * on. So it is measured like a flow that is coming to rest, from the speed that a miss of one radius would
 * give it. */
static void recall_speeds(Backward *run) {
    const Problem *problem = &run->problem;
    const Surface *surfaces = run->march.model.solver.surfaces;
    const double share =
        cost_of_a_miss(problem, surfaces, problem_duration(problem)) / (double)problem->drops;
    for (size_t drop = 0; drop < problem->drops; drop++)
        run->estimator.memory[drop].top_speed = share / (6 * M_PI * pow(surface_radius(&surfaces[drop]), 2));
}

static Status take_intervals(Backward *run) {
    TRY(ranks_agree(prepare(run)));
    if (run->final_modes) {
        TRY(begin_at_end(run));
        recall_speeds(run);
    }
    Place place = last_place(run);
    put_row(run, &place);
    while (run->intervals > 0) TRY(take_interval(run, &place));
    if (run->problem.parameter_count > 0)
        trajectory_put_whole(run->trajectory, "/adjoint/parameter_sensitivity", run->by_parameter);
    trajectory_put_whole(run->trajectory, "/adjoint/error_estimate", run->largest_error);
    trajectory_put_whole(run->trajectory, "/adjoint/solves", &(double){(double)run->march.solves});
    return STATUS_OK;
}

Status backward_run(const Problem *problem, Trajectory *trajectory) {
    Backward run = {plan_solves(problem), trajectory, .largest_error = NEW(double, problem->drops),
                    .by_parameter = NEW(double, problem->parameter_count),
                    .projection = projection_create(problem_channels(problem), problem->time.end)};
    run.problem.degree = (int)trajectory_stored(trajectory, AXIS_THETA) - 1;
    run.march.problem = &run.problem;
    run.estimator = estimator_create(&run.problem);
    const Status status = take_intervals(&run);
    replay_destroy(run.march.replay);
    march_release(&run.march);
    estimator_release(&run.estimator);
    timeline_release(&run.timeline);
    FREE(run.projection.sums, run.largest_error, run.by_parameter, run.final_modes);
    return status;
}
