#include "stepper/adaptive.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "stepper/bdf.h"
#include "stepper/runge_kutta.h"

enum { SAMPLES_IN_A_STEP = 4, MOST_REJECTIONS = 30 };

/* Against a state whose rate breaks down, steps too short to change anything would succeed for ever. So a run
 * has stalled after MOST_CRAWLS steps in a row that each cover less than CRAWL of the way. */
enum { MOST_CRAWLS = 200 };
static const double CRAWL = 1e-12;

struct Adaptive {
    double tolerance;
    double next_step;
    /* Its time and state are the current ones, whichever scheme runs. Its stages are those of the last
     * explicit step, of which the last is the first of the next. After an implicit step only that stage's
     * outputs hold. */
    RungeKutta pair;
    Bdf *bdf; /* NULL while the steps are explicit */
    bool stepped;
    int crawls;
    bool at_stop;      /* the last step ended on a kink */
    double last_start; /* of the last step */
    double *last_state;
};

/* What one step may err by. The pair's estimate is of a scheme one order below the one that it keeps, so its
 * errors add up in proportion. Those of the implicit scheme, of order 5, add up as the 5/6 power. The factors
 * are fitted to `make bench BENCH=steps`, and the_error_follows_the_tolerance holds them, in test_adaptive.c.
 */
static double explicit_tolerance(double tolerance) {
    return 0.1 * tolerance;
}

static double implicit_tolerance(double tolerance) {
    return 0.16 * pow(tolerance, 6.0 / 5);
}

Adaptive *adaptive_create(const System *system, double tolerance, double time, const double *state,
                          double step) {
    const Adaptive stepper = {tolerance, step,
                              runge_kutta_create(&DORMAND_PRINCE.tableau, system, time, state),
                              .last_start = time, .last_state = DUPLICATE(double, state, system->size)};
    return DUPLICATE(Adaptive, &stepper, 1);
}

void adaptive_destroy(Adaptive *stepper) {
    if (!stepper) return;
    runge_kutta_release(&stepper->pair);
    bdf_destroy(stepper->bdf);
    FREE(stepper->last_state, stepper);
}

double adaptive_time(const Adaptive *stepper) {
    return stepper->pair.time;
}

const double *adaptive_state(const Adaptive *stepper) {
    return stepper->pair.state;
}

double adaptive_next_step(const Adaptive *stepper) {
    return stepper->next_step;
}

Status adaptive_begin(Adaptive *stepper) {
    return stepper->stepped ? STATUS_OK : runge_kutta_begin(&stepper->pair);
}

static double *last_outputs(const RungeKutta *pair) {
    return pair->outputs + (pair->tableau->stages - 1) * pair->system.outputs;
}

/* Gives the pair its first stage, which after its own step is that step's last. */
static Status ready_pair(Adaptive *stepper) {
    RungeKutta *pair = &stepper->pair;
    const size_t size = pair->system.size;
    if (stepper->stepped && !stepper->bdf) {
        memcpy(pair->rates, pair->rates + (pair->tableau->stages - 1) * size, size * sizeof(double));
        memcpy(pair->outputs, last_outputs(pair), pair->system.outputs * sizeof(double));
        pair->begun = true;
    }
    bdf_destroy(stepper->bdf);
    stepper->bdf = NULL;
    return runge_kutta_begin(pair);
}

/* The error of the step whose stages have been evaluated, over the allowed one. */
static double explicit_error(const RungeKutta *pair, double step, const double *weights) {
    SCOPED double *change = NEW(double, pair->system.size);
    runge_kutta_add(pair, step, DORMAND_PRINCE.error, change);
    return weighted_norm(pair->system.size, change, weights);
}

/* Where the first of equal steps to the stop ends, if they are no longer than `longest`. They leave no sliver
 * before it. A whole number of them is common, and rounding must not add one. */
static double first_of_equal_steps(double time, double stop, double longest) {
    const double slack = 1e-6, count = ceil(fabs(stop - time) / longest - slack);
    return count > 1 ? time + (stop - time) / count : stop;
}

/* The control of Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I, section II.4. */
static Status step_explicitly(Adaptive *stepper, double stop, double longest, const double *weights) {
    const double safety = 0.9, most_growth = 5, most_shrinking = 0.2;
    RungeKutta *pair = &stepper->pair;
    Status status = STATUS_OK;
    for (int rejections = 0; rejections < MOST_REJECTIONS; rejections++) {
        const double to = first_of_equal_steps(pair->time, stop, fmin(stepper->next_step, longest)),
                     step = to - pair->time;
        if (step == 0) break;
        status = runge_kutta_stages(pair, to);
        if (status != STATUS_OK && status != STATUS_BREAKDOWN) return status;
        const double error = status == STATUS_OK ? explicit_error(pair, step, weights) : INFINITY;
        stepper->next_step = fabs(step) * fmin(fmax(safety * pow(error, -1.0 / 5), most_shrinking),
                                               rejections > 0 ? 1 : most_growth);
        if (error > 1) continue;
        runge_kutta_add(pair, step, pair->tableau->weight, pair->state);
        pair->time = to;
        pair->begun = false;
        return STATUS_OK;
    }
    return status != STATUS_OK ? status : stepper_stalled();
}

static Status take_explicit_step(Adaptive *stepper, double stop, double longest, double stiffness) {
    TRY(ready_pair(stepper));
    const RungeKutta *pair = &stepper->pair;
    const System *system = &pair->system;
    const double tolerance = explicit_tolerance(stepper->tolerance);
    SCOPED double *weights = SCRATCH(double, system->size);
    system_weights(system, pair->state, tolerance, weights);
    /* A first step changes nothing by more than a tenth of its scale, and is well within stability. */
    if (stepper->next_step == 0)
        stepper->next_step = fmin(fmax(0.1 / (tolerance * weighted_norm(system->size, pair->rates, weights)),
                                       1e-3 * fabs(stop - pair->time)),
                                  2 / stiffness);
    return step_explicitly(stepper, stop, fmin(longest, pair->tableau->stability / stiffness), weights);
}

static Status take_implicit_step(Adaptive *stepper, double stop, double longest) {
    RungeKutta *pair = &stepper->pair;
    if (!stepper->bdf || stepper->at_stop) {
        /* It starts at order 1, whose step is as much shorter as its tolerance asks. */
        const double tolerance = implicit_tolerance(stepper->tolerance), left = stop - pair->time;
        const double first = fmin(stepper->next_step, fabs(left)) * cbrt(tolerance);
        bdf_destroy(stepper->bdf);
        stepper->bdf = bdf_create(&pair->system, tolerance, pair->time, pair->state, copysign(first, left));
    }
    pair->begun = false;
    TRY(bdf_step(stepper->bdf, stop, first_of_equal_steps(pair->time, stop, longest), &pair->time,
                 pair->state, last_outputs(pair)));
    if (pair->time != stop) stepper->next_step = bdf_next_step(stepper->bdf);
    return STATUS_OK;
}

/* For the same rates the implicit scheme gets about as far as the explicit one would without its limit of
 * stability, but to start it costs as many as a dozen explicit steps. The stiffness is an estimate, and stiff
 * modes can hold the steps somewhat short of it for good. So where the way is long, a third of the stable
 * step is enough. */
static bool wants_implicit(const Adaptive *stepper, double stop, double stiffness) {
    if (stepper->bdf && !stepper->at_stop) return true;
    const double stable = DORMAND_PRINCE.tableau.stability / stiffness,
                 steps = fabs(stop - stepper->pair.time) / stable;
    return steps > 36 ? stepper->next_step > stable / 3 : steps * (1 - stable / stepper->next_step) > 12;
}

Status adaptive_step(Adaptive *stepper, double stop, double longest, double stiffness) {
    stepper->last_start = stepper->pair.time;
    memcpy(stepper->last_state, stepper->pair.state, stepper->pair.system.size * sizeof(double));
    TRY(wants_implicit(stepper, stop, stiffness) ? take_implicit_step(stepper, stop, longest)
                                                 : take_explicit_step(stepper, stop, longest, stiffness));
    stepper->stepped = true;
    stepper->at_stop = stepper->pair.time == stop;
    const double covered = (stepper->pair.time - stepper->last_start) / (stop - stepper->last_start);
    stepper->crawls = covered < CRAWL ? stepper->crawls + 1 : 0;
    return stepper->crawls < MOST_CRAWLS ? STATUS_OK : stepper_stalled();
}

/* The weights of the stages in the state at the part s of a step, and in its rate there. */
static void dense_weights(double s, double *of_state, double *of_rate) {
    const Tableau *tableau = &DORMAND_PRINCE.tableau;
    const double r = 1 - s;
    for (size_t stage = 0; stage < tableau->stages; stage++) {
        const double weight = tableau->weight[stage], bulge = DORMAND_PRINCE.bulge[stage];
        of_state[stage] = weight * s * s * (3 - 2 * s) + bulge * s * s * r * r;
        of_rate[stage] = weight * 6 * s * r + bulge * 2 * s * r * (r - s);
    }
    of_state[0] += s * r * r;
    of_rate[0] += r * (r - 2 * s);
    of_state[tableau->stages - 1] -= s * s * r;
    of_rate[tableau->stages - 1] += s * (s - 2 * r);
}

void adaptive_interpolate(const Adaptive *stepper, double time, double *state) {
    const RungeKutta *pair = &stepper->pair;
    if (time == pair->time) {
        memcpy(state, pair->state, pair->system.size * sizeof *state);
    } else if (stepper->bdf) {
        bdf_interpolate(stepper->bdf, time, state);
    } else {
        const double step = pair->time - stepper->last_start;
        double of_state[MAX_STAGES] = {0}, of_rate[MAX_STAGES] = {0};
        dense_weights((time - stepper->last_start) / step, of_state, of_rate);
        memcpy(state, stepper->last_state, pair->system.size * sizeof *state);
        runge_kutta_add(pair, step, of_state, state);
    }
}

size_t adaptive_samples(const Adaptive *stepper) {
    return stepper->stepped && !stepper->bdf ? SAMPLES_IN_A_STEP : 1;
}

/* The outputs are interpolated as if they were the rates of further values in the state. */
double adaptive_sample(const Adaptive *stepper, size_t index, double *state, double *outputs) {
    const RungeKutta *pair = &stepper->pair;
    const size_t size = pair->system.outputs;
    if (index + 1 == adaptive_samples(stepper)) {
        adaptive_interpolate(stepper, pair->time, state);
        memcpy(outputs, stepper->stepped ? last_outputs(pair) : pair->outputs, size * sizeof *outputs);
        return pair->time;
    }
    const double part = (double)(index + 1) / SAMPLES_IN_A_STEP;
    const double time = stepper->last_start + part * (pair->time - stepper->last_start);
    double of_state[MAX_STAGES] = {0}, of_rate[MAX_STAGES] = {0};
    dense_weights(part, of_state, of_rate);
    adaptive_interpolate(stepper, time, state);
    dense_multiply(1, pair->tableau->stages, size, of_rate, pair->outputs, outputs);
    return time;
}
