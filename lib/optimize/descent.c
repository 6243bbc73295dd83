/*
 * Besides the case's tolerances, one rule ends a descent: no trial is made that promises less than the cost
 * can show. What it can show is set by the noise of the time steps, and by how far the failed trials along a
 * direction have disagreed with the gradient. The tests named below are in tests/unit/test_optimize.c.
 */
#include "optimize/descent.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "model/cost.h"
#include "optimize/direction.h"
#include "optimize/probe.h"

/* No solve is more accurate than the first, and one beyond the second has no accuracy to converge to. */
static const double ROUNDING = 100 * DBL_EPSILON, MOST_ERROR = 1e-2;

/* Error-controlled steps change the cost from one design to the next by this part of their tolerance, or
 * more. a_descent_ends_well_within_its_tolerance_and_short_of_rounding holds it. */
static const double NOISE_PART = 1e-3;

/* The default tolerances are these parts of the first cost and of the gradient that goes with it, or of the
 * cost's scale if the start is further off than that. */
static const double COST_PART = 1e-14, GRADIENT_PART = 1e-7;

/* On entering a narrow valley the steps are as short as its walls are steep, and promise little. So where the
 * gradient says that the first part of the cost may still be gained, a direction gets one trial regardless;
 * and with the second part left, the end is no proof of a minimum. The two tests of valleys hold them. */
static const double TRIAL_PART = 1e-3, STALL_PART = 2e-2;

bool descent_accepts(const Descent *descent, double cost) {
    /* A stopped descent left the best design itself, whose cost can only come out the same. */
    if (descent->history.rows == 0 || descent->state != DESCENT_RUNNING) return true;
    return descent->probes > 0 || cost < descent_best_cost(descent);
}

static void stop(Descent *descent, Design *design, DescentState why) {
    descent->state = why;
    design_set(design, descent_best_control(descent, design->count));
}

/* How far the best cost may be off, when the drops' motion is off by this part. */
static double cost_error(const Descent *descent, double error) {
    return error * cost_sensitivity(descent_best_cost(descent), descent->cost_scale, error);
}

static double estimated_error(const Descent *descent) {
    return cost_error(descent, fmin(fmax(descent->accuracy.error, descent->accuracy.noise), MOST_ERROR));
}

/* What the direction would gain after so many halvings, if the cost were linear. */
static double promise(const Descent *descent, const Design *design, size_t halvings) {
    const double *best = descent_best_control(descent, design->count);
    double gain = 0;
    for (size_t i = 0; i < design->count; i++) {
        const double move = descent->direction[i] * exp2(-(double)halvings);
        gain -=
            descent->gradient[i] * fmin(fmax(move, design->lower[i] - best[i]), design->upper[i] - best[i]);
    }
    return fabs(gain);
}

/* Likewise for a move by the controls' scales. One that has come further has shown its scale too small. */
static double scaled_slope(const Descent *descent, const Design *design) {
    const double *first = descent->history.control, *best = descent_best_control(descent, design->count);
    SCOPED double *projected = SCRATCH(double, design->count);
    double norm = 0;
    project_gradient(design, best, descent->gradient, projected);
    for (size_t i = 0; i < design->count; i++)
        norm = hypot(norm, projected[i] * fmax(descent->scale[i], fabs(best[i] - first[i])));
    return norm;
}

/* Whether such a move might gain this part of the cost, beyond its error. */
static bool may_gain(const Descent *descent, const Design *design, double part) {
    const Accuracy *accuracy = &descent->accuracy;
    const double cost = descent_best_cost(descent),
                 error = cost_error(descent, accuracy->noise > 0 ? accuracy->noise : accuracy->error);
    return fmin(scaled_slope(descent, design), cost) > part * cost + error;
}

bool descent_may_have_stalled(const Descent *descent, const Design *design) {
    return descent->state == DESCENT_ACCURACY && may_gain(descent, design, STALL_PART);
}

static double first_cost(const Descent *descent) {
    return descent->cost_scale > 0 ? fmin(descent->history.cost[0], descent->cost_scale)
                                   : descent->history.cost[0];
}

static bool gradient_is_small(const Descent *descent, const OptimizeOptions *options, const Design *design) {
    if (options->gradient_tolerance >= 0)
        return descent->history.gradient_norm[descent->history.rows - 1] <= options->gradient_tolerance;
    /* A sum of squares J of the scale S has a gradient near sqrt(J S). */
    const double first = first_cost(descent);
    return scaled_slope(descent, design) <= GRADIENT_PART * sqrt(first * fmax(descent->cost_scale, first));
}

/* Sets the design to the present trial, and tells whether its surfaces are valid. */
static bool set_trial(Descent *descent, Design *design) {
    const double *best = descent_best_control(descent, design->count);
    for (size_t i = 0; i < design->count; i++) {
        const double move = descent->direction[i] * exp2(-(double)descent->halvings),
                     lower = design->lower[i], upper = design->upper[i];
        /* Compared as moves, so that a step aimed at a bound lands on it exactly. */
        design->control[i] = move <= lower - best[i]   ? lower
                             : move >= upper - best[i] ? upper
                                                       : fmin(fmax(best[i] + move, lower), upper);
    }
    design_set(design, design->control);
    descent->state = DESCENT_RUNNING;
    return (!design->moves_surfaces && design->problem->parameter_count == 0) ||
           design_check(design) == STATUS_OK;
}

/* The gradient leads no further. That is a minimum, unless a probe finds it to be a saddle. A case that is
 * content with a gradient above its error has asked for no such care. */
static void converge(Descent *descent, const OptimizeOptions *options, Design *design) {
    const double error = fmax(estimated_error(descent), cost_error(descent, GRADIENT_PART));
    const bool small = gradient_is_small(descent, options, design),
               content = small && options->gradient_tolerance >= 0 && scaled_slope(descent, design) > error;
    descent->halvings = 0;
    if (!content && descent_best_cost(descent) > error && probe_choose(descent, options, design, error) &&
        set_trial(descent, design)) {
        if (descent->history.rows > (size_t)options->iterations)
            stop(descent, design, DESCENT_ITERATION_LIMIT);
        else
            descent->probes++;
        return;
    }
    stop(descent, design, small ? DESCENT_GRADIENT_TOLERANCE : DESCENT_ACCURACY);
}

/* Sets the design to the next trial along the direction that is valid, and is not the one just judged.
 * Failing that it returns the reason. `disagreement` is NaN if that one had no cost. */
static DescentState halve(Descent *descent, Design *design, double disagreement) {
    const double noise = NOISE_PART * cost_error(descent, fmax(descent->accuracy.noise, ROUNDING)),
                 error = estimated_error(descent);
    SCOPED double *judged = DUPLICATE(double, design->control, design->count);
    bool found = false;
    while (!found && (promise(descent, design, descent->halvings) > fmax(noise, fmin(disagreement, error)) ||
                      (descent->halvings == 0 && may_gain(descent, design, TRIAL_PART)))) {
        const bool valid = set_trial(descent, design);
        if (!valid) {
            disagreement = NAN;
            descent->last_rise = -1;
        }
        /* Bounds can clip a long step and its half to the same point. */
        found = valid && memcmp(design->control, judged, design->count * sizeof *judged) != 0;
        descent->halvings += !found;
    }
    if (found) return DESCENT_RUNNING;
    const bool misled = promise(descent, design, 0) > error && may_gain(descent, design, STALL_PART),
               unresolved = descent->accuracy.error > MOST_ERROR &&
                            promise(descent, design, descent->halvings) > noise;
    return isnan(disagreement) || misled || unresolved ? DESCENT_LINE_SEARCH_FAILED : DESCENT_ACCURACY;
}

static DescentState set_out(Descent *descent, const OptimizeOptions *options, Design *design) {
    descent->halvings = 0;
    descent->last_rise = -1;
    direction_choose(descent, options, design);
    return halve(descent, design, 0);
}

/* Acts on the outcome of a search. Where L-BFGS has failed, steepest descent has a try. */
static void follow(Descent *descent, const OptimizeOptions *options, Design *design, DescentState outcome) {
    if (outcome == DESCENT_LINE_SEARCH_FAILED && options->method == DESCENT_LBFGS && descent->pairs > 0) {
        descent->pairs = 0;
        outcome = set_out(descent, options, design);
    }
    if (outcome == DESCENT_RUNNING) descent->probes = 0;
    if (outcome == DESCENT_ACCURACY) converge(descent, options, design);
    if (outcome == DESCENT_LINE_SEARCH_FAILED) stop(descent, design, outcome);
}

/* Stops at the best design, or sets out from it. */
static void go_on(Descent *descent, const OptimizeOptions *options, Design *design) {
    if (descent_best_cost(descent) <=
        (options->cost_tolerance >= 0 ? options->cost_tolerance : COST_PART * first_cost(descent)))
        stop(descent, design, DESCENT_COST_TOLERANCE);
    else if (gradient_is_small(descent, options, design))
        converge(descent, options, design);
    else if (descent->history.rows > (size_t)options->iterations)
        stop(descent, design, DESCENT_ITERATION_LIMIT);
    else
        follow(descent, options, design, set_out(descent, options, design));
}

static bool is_at_best(const Descent *descent, const Design *design) {
    return descent->history.rows > 0 && memcmp(design->control, descent_best_control(descent, design->count),
                                               design->count * sizeof(double)) == 0;
}

void descent_set_scales(Descent *descent, const Design *design, bool unit) {
    if (descent->scale) return;
    descent->scale = NEW(double, design->count);
    descent->cost_scale = design_scales(design, descent->scale);
    for (size_t i = 0; unit && i < design->count; i++) descent->scale[i] = 1;
}

void descent_accept(Descent *descent, const OptimizeOptions *options, Design *design, double cost,
                    const double *gradient, Accuracy accuracy) {
    if (descent->state != DESCENT_RUNNING && !is_at_best(descent, design)) descent_release(descent);
    descent_set_scales(descent, design, false);
    if (descent->state == DESCENT_RUNNING) {
        if (descent->history.rows > 0) history_add_pair(descent, options, design, gradient);
        if (descent->probes > 0 &&
            !(cost < descent_best_cost(descent) && probe_is_concave(descent, design))) {
            descent->trials++;
            converge(descent, options, design);
            return;
        }
        descent->probes = 0;
        descent->accuracy = (Accuracy){fmax(accuracy.error, ROUNDING), accuracy.noise};
        history_add_row(descent, design, cost, gradient);
    }
    go_on(descent, options, design);
}

/* Halves the step after a trial whose cost rose so much. */
static DescentState back_off(Descent *descent, Design *design, double rise) {
    const double promised = promise(descent, design, descent->halvings), longer = descent->last_rise;
    /* A trial that rose by more than the cost's error was merely too long. Otherwise the parabola through it
     * and the last should have the gradient's slope. */
    double disagreement = isnan(rise) ? NAN : 0;
    if (longer >= 0 && rise <= estimated_error(descent)) disagreement = promised - (longer - 4 * rise) / 2;
    /* The first direction supposes that the cost can fall to zero, and may be thousands of times too long.
     * Once a halving has not helped, the parabola says how many more are sure to fail. */
    const double most_skipped = 6;
    const size_t skipped = descent->history.rows == 1 && longer > rise
                               ? (size_t)fmin(fmax(log2(rise / promised), 0), most_skipped)
                               : 0;
    descent->last_rise = isnan(rise) || skipped > 0 ? -1 : rise;
    descent->halvings += 1 + skipped;
    return halve(descent, design, disagreement);
}

Status descent_reject(Descent *descent, const OptimizeOptions *options, Design *design, double cost) {
    if (descent->history.rows == 0)
        return FAIL(
            STATUS_BREAKDOWN,
            "the first design has no cost, so there is no step to halve: change the case until it runs");
    if (descent->state != DESCENT_RUNNING) {
        stop(descent, design, descent->state);
        return STATUS_OK;
    }
    descent->trials++;
    if (descent->probes > 0) {
        descent->probes = MOST_PROBES;
        converge(descent, options, design);
    } else {
        follow(descent, options, design, back_off(descent, design, cost - descent_best_cost(descent)));
    }
    return STATUS_OK;
}
