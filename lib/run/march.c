#include "run/march.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "model/adjoint.h"
#include "model/cost.h"
#include "model/error_scale.h"
#include "model/implicit.h"
#include "model/scales.h"
#include "run/plan.h"
#include "store/steps.h"

static Status give_rate(void *context, double time, size_t stage, const double *state, double *rate,
                        double *outputs) {
    March *march = context;
    Model *model = &march->model;
    march->solves++;
    march->solve_time = time;
    if (!march->replay) return model_rate(model, time, state, rate, march->records ? outputs : NULL);
    SCOPED double *record = SCRATCH(double, model->record.size);
    TRY(ranks_agree(replay_at(march->replay, time, stage, &model->record, record)));
    return adjoint_rate(model, time, record, state, rate,
                        march->adaptive ? rate + model->adjoint.size : outputs);
}

static void give_scale(void *context, const double *state, double *scale) {
    const March *march = context;
    if (march->replay)
        adjoint_error_scale(&march->model, state, march->size_integrals, scale);
    else
        state_error_scale(&march->model, state, march->cost_of_flows, scale);
}

static void give_implicit(void *context, double gamma, double *x) {
    const March *march = context;
    (march->replay ? implicit_solve_adjoint : implicit_solve)(&march->model, gamma, x);
}

static void release_steppers(March *march) {
    runge_kutta_release(&march->fixed);
    adaptive_destroy(march->adaptive);
    free(march->step_error.last_rate);
}

void march_set(March *march, int degree, double time, const Layout *layout, const double *vector) {
    const Problem *problem = march->problem;
    const Layout wanted = (march->replay ? layout_of_adjoint : layout_of_state)(problem, degree);
    const size_t channels = march->replay ? problem_channels(problem) : 0,
                 integrals = problem->time.fixed ? 0 : channels;
    march->size = wanted.size + integrals;
    SCOPED double *start = NEW(double, march->size);
    if (vector) {
        layout_copy(layout, vector, &wanted, start);
        memcpy(start + wanted.size, vector + layout->size, integrals * sizeof *start);
    }
    const double step = march->adaptive ? adaptive_next_step(march->adaptive) : 0;
    release_steppers(march);

    if (!march->model.problem) {
        march->cost_of_flows = cost_of_the_flows(problem);
        march->size_integrals = NEW(double, problem->drops);
    }
    if (degree != march->model.state.degree) {
        model_release(&march->model);
        march->model = model_create(problem, degree);
    }
    march->solved = false;
    march->step_error = (StepError){.sum = march->step_error.sum, .last_rate = NEW(double, wanted.size)};
    const size_t outputs = march->records ? march->model.record.size : channels - integrals;
    const System system = {march->size, outputs, march, give_rate, give_scale, give_implicit};
    if (problem->time.fixed)
        march->fixed = runge_kutta_create(scheme_of(problem->time.method), &system, time, start);
    else
        march->adaptive = adaptive_create(&system, problem->time.tolerance, time, start, step);
}

void march_release(March *march) {
    release_steppers(march);
    model_release(&march->model);
    free(march->size_integrals);
    *march = (March){0};
}

double march_time(const March *march) {
    return march->adaptive ? adaptive_time(march->adaptive) : march->fixed.time;
}

const double *march_state(const March *march) {
    return march->adaptive ? adaptive_state(march->adaptive) : march->fixed.state;
}

Status march_solve(March *march) {
    if (march->solved) return STATUS_OK;
    TRY(march->adaptive ? adaptive_begin(march->adaptive) : runge_kutta_begin(&march->fixed));
    march->solved = true;
    if (!march->adaptive) step_error_add(&march->step_error, &march->fixed);
    return STATUS_OK;
}

Status march_solve_aside(March *march, double time, const double *state) {
    SCOPED double *rate = SCRATCH(double, march->size);
    return give_rate(march, time, 0, state, rate, NULL);
}

/* In a run of a few steps the aliased waves have no time to grow. */
static double stiffness(const Model *model) {
    const double few = 4, in_theory = implicit_stiffness(model);
    if (in_theory * problem_duration(model->problem) < few * DORMAND_PRINCE.tableau.stability)
        return in_theory;
    double gain = 1;
    for (size_t drop = 0; drop < model->problem->drops; drop++)
        gain = fmax(gain, aliasing_gain(&model->solver.surfaces[drop]));
    return gain * in_theory;
}

Status march_step(March *march, double to, double longest) {
    const double from = march_time(march);
    TRY(march_solve(march));
    if (march->adaptive) {
        longest = fmin(longest, plan_longest_step(march->problem, march->model.solver.surfaces, from, to,
                                                  adaptive_next_step(march->adaptive)));
        TRY(adaptive_step(march->adaptive, to, longest, stiffness(&march->model)));
        for (size_t drop = 0; march->replay && drop < march->problem->drops; drop++)
            march->size_integrals[drop] +=
                (from - march_time(march)) * adjoint_size(&march->model, march_state(march), drop);
        return STATUS_OK;
    }
    TRY(runge_kutta_step(&march->fixed, to));
    march->solved = false;
    if (!march->replay) step_error_note(&march->step_error, &march->fixed, to - from);
    return STATUS_OK;
}
