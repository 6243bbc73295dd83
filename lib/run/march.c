#include "run/march.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/cost.h"
#include "model/implicit.h"
#include "model/pace.h"
#include "store/steps.h"

static Status solve(March *march, double time, const double *state, double *rate, double *record) {
    march->solves++;
    march->solve_time = time;
    return model_rate(&march->model, time, state, rate, record);
}

static Status give_rate(void *context, double time, size_t stage, const double *state, double *rate,
                        double *outputs) {
    (void)stage;
    March *march = context;
    return solve(march, time, state, rate, march->records ? outputs : NULL);
}

/* The amount of surfactant follows the area, which is a derivative of the position and errs as many times
 * more as its degree. */
static void scale_surfactant(const Problem *problem, size_t drop, const Surface *surface, double *scale) {
    pace_scale_modes(problem, drop, surface, surface->area / (4 * M_PI), scale);
    for (int n = 2; n <= surface->sphere->degree; n++)
        dense_scale(2 * (size_t)n + 1, n, scale + mode_index(n, -n));
}

/* Positions are measured in radii. Fixed steps leave the cost out. */
static void give_scale(void *context, const double *state, double *scale) {
    const March *march = context;
    const Problem *problem = march->problem;
    const Layout *layout = &march->model.state;
    const Surface *surfaces = march->model.solver.surfaces;
    for (size_t drop = 0; drop < problem->drops; drop++)
        for (size_t k = 0; k < 3; k++)
            pace_scale_modes(problem, drop, &surfaces[drop], surface_radius(&surfaces[drop]),
                             scale + layout_at(layout, FIELD_POSITION, drop) +
                                 k * mode_count(layout->degree));
    for (size_t drop = 0; problem->has_surfactant && drop < problem->drops; drop++)
        scale_surfactant(problem, drop, &surfaces[drop], scale + layout_at(layout, FIELD_SURFACTANT, drop));
    const size_t cost = layout->start[FIELD_COST];
    scale[cost] = INFINITY;
    if (problem->time.fixed) return;
    const double of_a_miss = cost_of_a_miss(problem, surfaces, problem_duration(problem));
    const double sensitivity =
        cost_sensitivity(state[cost], of_a_miss, problem->time.tolerance) + march->cost_of_flows;
    if (sensitivity > 0) scale[cost] = sensitivity;
}

static void give_implicit(void *context, double gamma, double *x) {
    implicit_solve(&((const March *)context)->model, gamma, x);
}

static void release_steppers(March *march) {
    model_release(&march->model);
    runge_kutta_release(&march->fixed);
    adaptive_destroy(march->adaptive);
    free(march->step_error.last_rate);
}

void march_set(March *march, int degree, double time, const Layout *layout, const double *state) {
    const Problem *problem = march->problem;
    const Layout wanted = layout_of_state(problem, degree);
    double *copy = NEW(double, wanted.size);
    layout_copy(layout, state, &wanted, copy);
    const double step = march->adaptive ? adaptive_next_step(march->adaptive) : 0;
    release_steppers(march);

    const Tableau *scheme = scheme_of(problem->time.method);
    march->model = model_create(problem, degree);
    march->solved = false;
    march->cost_of_flows = cost_of_the_flows(problem);
    march->step_error = (StepError){.sum = march->step_error.sum, .last_rate = NEW(double, wanted.size)};
    const System system = {wanted.size, march->records ? march->model.record.size : 0,
                           march,       give_rate,
                           give_scale,  give_implicit};
    if (problem->time.fixed)
        march->fixed = runge_kutta_create(scheme, &system, time, copy);
    else
        march->adaptive = adaptive_create(&system, problem->time.tolerance, time, copy, step);
    free(copy);
}

void march_release(March *march) {
    release_steppers(march);
    *march = (March){0};
}

double march_time(const March *march) {
    return march->adaptive ? adaptive_time(march->adaptive) : march->fixed.time;
}

const double *march_state(const March *march) {
    return march->adaptive ? adaptive_state(march->adaptive) : march->fixed.state;
}

/* A new array. */
static double *present_scale(March *march) {
    double *scale = SCRATCH(double, march->model.state.size);
    give_scale(march, march_state(march), scale);
    return scale;
}

Status march_solve(March *march) {
    if (march->solved) return STATUS_OK;
    TRY(march->adaptive ? adaptive_begin(march->adaptive) : runge_kutta_begin(&march->fixed));
    march->solved = true;
    if (march->adaptive) return STATUS_OK;
    double *scale = present_scale(march);
    step_error_add(&march->step_error, &march->fixed, scale);
    free(scale);
    return STATUS_OK;
}

Status march_solve_aside(March *march, double time, const double *state) {
    double *rate = SCRATCH(double, march->model.state.size);
    const Status status = solve(march, time, state, rate, NULL);
    free(rate);
    return status;
}

Status march_step(March *march, double to, double longest) {
    TRY(march_solve(march));
    if (march->adaptive)
        return adaptive_step(march->adaptive, to, longest, implicit_stiffness(&march->model));
    const double step = to - march->fixed.time;
    TRY(runge_kutta_step(&march->fixed, to));
    march->solved = false;
    double *scale = present_scale(march);
    step_error_note(&march->step_error, &march->fixed, step, scale);
    free(scale);
    return STATUS_OK;
}
