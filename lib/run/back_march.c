#include "run/back_march.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "model/adjoint.h"
#include "model/cost.h"
#include "model/implicit.h"
#include "model/pace.h"
#include "store/steps.h"

/* Fixed stages meet the forward ones in reverse. */
static Status find_record(const BackMarch *march, double time, size_t stage, double *record) {
    if (march->replay) return ranks_agree(replay_at(march->replay, time, &march->model.record, record));
    const Layout stored = layout_of_record(march->problem, march->problem->degree);
    layout_copy(&stored, march->records + (march->fixed.tableau->stages - 1 - stage) * stored.size,
                &march->model.record, record);
    return STATUS_OK;
}

static Status give_rate(void *context, double time, size_t stage, const double *state, double *rate,
                        double *outputs) {
    BackMarch *march = context;
    double *record = SCRATCH(double, march->model.record.size);
    Status status = find_record(march, time, stage, record);
    march->solves++;
    if (status == STATUS_OK)
        status = adjoint_rate(&march->model, time, record, state, rate,
                              march->replay ? rate + march->model.adjoint.size : outputs);
    free(record);
    return status;
}

static double size_on(const BackMarch *march, const double *state, size_t drop) {
    const Layout *layout = &march->model.adjoint;
    return dense_norm(mode_count(layout->degree), state + layout_at(layout, FIELD_POSITION_ADJOINT, drop)) /
           sqrt(4 * M_PI);
}

/* Most of the error in X* oscillates or decays, and so reaches the gradient diluted. Both figures are fitted
 * to `make bench BENCH=steps`, and the_error_follows_the_tolerance holds them, in test_adaptive.c. */
static const double DILUTION = 10, LEAST_MISS = 1e-2;

/* The gradient goes with the time integral of X*, so its error is measured against its mean over the run as
 * well as its present size. All the drops share one scale of force, which is X* times the area. That is no
 * less than a small part of what a miss of one radius would cause, since the errors of the forward run leave
 * no more to be had. */
static void give_scale(void *context, const double *state, double *scale) {

    const BackMarch *march = context;
    const Problem *problem = march->problem;
    const Layout *layout = &march->model.adjoint;
    const Surface *surfaces = march->model.solver.surfaces;
    const double duration = problem_duration(problem);
    double force = 0, radii = 0;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        force = fmax(force, surfaces[drop].area *
                                (size_on(march, state, drop) + march->size_so_far[drop] / duration));
        radii += surface_radius(&surfaces[drop]);
    }
    force = DILUTION * (force + LEAST_MISS * cost_of_a_miss(problem, surfaces, duration) / radii);
    for (size_t drop = 0; drop < problem->drops; drop++)
        pace_scale_modes(problem, drop, &surfaces[drop], force / surfaces[drop].area,
                         scale + layout_at(layout, FIELD_POSITION_ADJOINT, drop));
    for (size_t drop = 0; problem->has_surfactant && drop < problem->drops; drop++)
        pace_scale_modes(problem, drop, &surfaces[drop],
                         force * surface_radius(&surfaces[drop]) / surfaces[drop].area,
                         scale + layout_at(layout, FIELD_SURFACTANT_ADJOINT, drop));
    for (size_t flow = 0; flow < problem->far_field.count; flow++) {
        double speed = 0;
        for (size_t drop = 0; drop < problem->drops; drop++)
            speed += pace_speed(&problem->far_field.flows[flow], &problem->fluids[drop], &surfaces[drop]);
        scale[layout->size + flow] = speed > 0 ? force * speed * duration : INFINITY;
    }
    for (size_t i = 0; i < problem->parameter_count; i++) {
        const size_t drop = problem->parameters[i].drop;
        const double radius = surface_radius(&surfaces[drop]);
        scale[layout->size + problem->far_field.count + i] =
            force * radius /
            parameter_size(&problem->parameters[i], problem->viscosity, &problem->fluids[drop], radius,
                           duration);
    }
}

static void give_implicit(void *context, double gamma, double *x) {
    implicit_solve_adjoint(&((const BackMarch *)context)->model, gamma, x);
}

static size_t vector_size(const BackMarch *march, const Layout *layout) {
    return layout->size + (march->replay ? problem_channels(march->problem) : 0);
}

static void set_stepper(BackMarch *march, double time, const double *state) {
    const Problem *problem = march->problem;
    const System system = {vector_size(march, &march->model.adjoint),
                           march->replay ? 0 : problem_channels(problem),
                           march,
                           give_rate,
                           give_scale,
                           give_implicit};
    const double step = march->adaptive ? adaptive_next_step(march->adaptive) : 0;
    runge_kutta_release(&march->fixed);
    adaptive_destroy(march->adaptive);
    if (march->replay)
        march->adaptive = adaptive_create(&system, problem->time.tolerance, time, state, step);
    else
        march->fixed = runge_kutta_create(scheme_of(problem->time.method), &system, time, state);
}

Status back_march_start(BackMarch *march, int degree, const double *final_modes, MeasuredRange measured) {
    const Problem *problem = march->problem;
    march->model = model_create(problem, degree);
    march->size_so_far = NEW(double, problem->drops);
    double *position = SCRATCH_ROWS(double, 3 * problem->drops, mode_count(degree)),
           *state = NEW(double, vector_size(march, &march->model.adjoint));
    modes_copy(3 * problem->drops, problem->degree, final_modes, degree, position);
    Status status = adjoint_at_end(&march->model, position, state);
    if (status == STATUS_OK) status = adjoint_add_measurements(&march->model, position, measured, state);
    set_stepper(march, problem->time.end, state);
    free(state);
    free(position);
    return status;
}

void back_march_change_degree(BackMarch *march, int degree) {
    const Layout before = march->model.adjoint, after = layout_of_adjoint(march->problem, degree);
    double *state = NEW(double, vector_size(march, &after));
    layout_copy(&before, back_march_state(march), &after, state);
    memcpy(state + after.size, back_march_state(march) + before.size,
           (vector_size(march, &after) - after.size) * sizeof *state);
    model_release(&march->model);
    march->model = model_create(march->problem, degree);
    set_stepper(march, back_march_time(march), state);
    free(state);
}

/* A new array: the record where the last step ended. */
static Status last_record(const BackMarch *march, double **record) {
    *record = SCRATCH(double, march->model.record.size);
    return find_record(march, back_march_time(march), march->replay ? 0 : march->fixed.tableau->stages - 1,
                       *record);
}

Status back_march_jump(BackMarch *march, MeasuredRange measured) {
    if (measured.first == measured.end || cost_fit_weight(march->problem) == 0) return STATUS_OK;
    double *record = NULL,
           *state = DUPLICATE(double, back_march_state(march), vector_size(march, &march->model.adjoint));
    Status status = last_record(march, &record);
    if (status == STATUS_OK)
        status = adjoint_add_measurements(&march->model, record + march->model.record.start[FIELD_POSITION],
                                          measured, state);
    set_stepper(march, back_march_time(march), state);
    free(state);
    free(record);
    return status;
}

Status back_march_finish(BackMarch *march, double *by_parameter) {
    if (!problem_varies(march->problem, PARAMETER_CENTER)) return STATUS_OK;
    double *record = NULL;
    Status status = last_record(march, &record);
    if (status == STATUS_OK)
        status = adjoint_at_start(&march->model, record, back_march_state(march), by_parameter);
    free(record);
    return status;
}

void back_march_release(BackMarch *march) {
    model_release(&march->model);
    runge_kutta_release(&march->fixed);
    adaptive_destroy(march->adaptive);
    replay_destroy(march->replay);
    free(march->size_so_far);
    *march = (BackMarch){0};
}

double back_march_time(const BackMarch *march) {
    return march->adaptive ? adaptive_time(march->adaptive) : march->fixed.time;
}

const double *back_march_state(const BackMarch *march) {
    return march->adaptive ? adaptive_state(march->adaptive) : march->fixed.state;
}

static Status take_step(BackMarch *march, double to, double longest) {
    if (!march->adaptive) return runge_kutta_step(&march->fixed, to);
    TRY(adaptive_begin(march->adaptive));
    return adaptive_step(march->adaptive, to, longest, implicit_stiffness(&march->model));
}

Status back_march_step(BackMarch *march, double to, double longest) {
    const double from = back_march_time(march);
    Status status = take_step(march, to, longest);
    if (status == STATUS_OK && !dense_is_finite(march->model.adjoint.size, back_march_state(march)))
        status = FAIL(STATUS_BREAKDOWN, "the adjoint blew up; shorten time.step");
    if (status == STATUS_BREAKDOWN) return FAIL(status, "breakdown at t = %.6g: %s", from, failure_message());
    for (size_t drop = 0; drop < march->problem->drops; drop++)
        march->size_so_far[drop] +=
            (from - back_march_time(march)) * size_on(march, back_march_state(march), drop);
    return status;
}
