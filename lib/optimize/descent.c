#include "optimize/descent.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/cost.h"
#include "optimize/direction.h"
#include "surface/extent.h"

/* No solve is more accurate than this. */
static const double ROUNDING = 100 * DBL_EPSILON;

void descent_release(Descent *descent) {
    History *history = &descent->history;
    double *const arrays[] = {history->cost,           history->gradient_norm,   history->step,
                              history->trial,          history->control,         history->volume,
                              history->deformation,    descent->gradient,        descent->direction,
                              descent->control_change, descent->gradient_change, descent->scale};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    *descent = (Descent){0};
}

bool descent_accepts(const Descent *descent, double cost) {
    const History *history = &descent->history;
    /* A stopped descent left the best design itself, whose cost can only come out the same. */
    if (history->rows == 0 || descent->state != DESCENT_RUNNING) return true;
    return cost < history->cost[history->rows - 1];
}

/* Grows array[rows][width] by a row, and returns that. */
static double *new_row(double **array, size_t rows, size_t width) {
    *array = RESIZE(double, *array, (rows + 1) * width);
    return *array + rows * width;
}

static const double *best_control(const Descent *descent, const Design *design) {
    return descent->history.control + design->count * (descent->history.rows - 1);
}

static void remember_pair(Descent *descent, const OptimizeOptions *options, const Design *design,
                          const double *gradient) {
    const size_t size = design->count,
                 memory = options->method == DESCENT_LBFGS ? (size_t)options->memory : 1;
    if (descent->pairs >= memory) {
        const size_t forgotten = (descent->pairs - memory + 1) * size;
        descent->pairs = memory - 1;
        memmove(descent->control_change, descent->control_change + forgotten,
                descent->pairs * size * sizeof(double));
        memmove(descent->gradient_change, descent->gradient_change + forgotten,
                descent->pairs * size * sizeof(double));
    }
    double *s = new_row(&descent->control_change, descent->pairs, size);
    double *y = new_row(&descent->gradient_change, descent->pairs++, size);
    for (size_t i = 0; i < size; i++) {
        s[i] = design->control[i] - best_control(descent, design)[i];
        y[i] = gradient[i] - descent->gradient[i];
    }
}

static void append_row(Descent *descent, const Design *design, double cost, double step) {
    History *history = &descent->history;
    const size_t row = history->rows++, drops = design->problem->drops;
    *new_row(&history->cost, row, 1) = cost;
    *new_row(&history->gradient_norm, row, 1) =
        project_gradient(design, design->control, descent->gradient, descent->direction);
    *new_row(&history->step, row, 1) = step;
    *new_row(&history->trial, row, 1) = (double)descent->trials++;
    memcpy(new_row(&history->control, row, design->count), design->control, design->count * sizeof(double));
    double *volume = new_row(&history->volume, row, drops);
    double *deformation = new_row(&history->deformation, row, drops);
    Surface *surfaces = design_surfaces(design);
    for (size_t drop = 0; drop < drops; drop++) {
        volume[drop] = surfaces[drop].volume;
        deformation[drop] = surface_deformation(&surfaces[drop]);
    }
    surfaces_destroy(surfaces, drops);
}

static void stop(Descent *descent, Design *design, DescentState why) {
    descent->state = why;
    design_set(design, best_control(descent, design));
}

/* The norm of a change in the controls, in their scales. */
static double scaled_norm(const Descent *descent, size_t count, const double *change, const double *origin) {
    double norm = 0;
    for (size_t i = 0; i < count; i++)
        norm = hypot(norm, (change[i] - (origin ? origin[i] : 0)) / descent->scale[i]);
    return norm;
}

/* Halving is given up a thousandfold below the last step that worked, or else at rounding error. */
static bool is_hopeless(const Descent *descent, const Design *design) {
    const size_t count = design->count;
    const double *best = best_control(descent, design);
    const double length =
        ldexp(scaled_norm(descent, count, descent->direction, NULL), -(int)descent->halvings);
    if (!(length > 1e-13 * scaled_norm(descent, count, best, NULL)) || descent->halvings > 100) return true;
    const double yardstick =
        descent->history.rows > 1 ? scaled_norm(descent, count, best, best - count) : 1e-6;
    return descent->halvings >= 10 && length < 1e-3 * yardstick;
}

/* What the present trial would gain, if the cost were linear. */
static double promise(const Descent *descent, const Design *design) {
    const double *best = best_control(descent, design);
    double gain = 0;
    for (size_t i = 0; i < design->count; i++) {
        const double move = ldexp(descent->direction[i], -(int)descent->halvings);
        gain -=
            descent->gradient[i] * fmin(fmax(move, design->lower[i] - best[i]), design->upper[i] - best[i]);
    }
    return fabs(gain);
}

/* How far the best cost may be off, when the drops' motion is off by this part. */
static double cost_error(const Descent *descent, double error) {
    return error *
           cost_sensitivity(descent->history.cost[descent->history.rows - 1], descent->cost_scale, error);
}

/* Error-controlled steps change the cost from one design to the next by about this part of their tolerance,
 * or more. */
static const double NOISE_PART = 1e-3;

static bool is_lost_in_noise(const Descent *descent, const Design *design) {
    return descent->history.rows > 1 &&
           promise(descent, design) < NOISE_PART * cost_error(descent, descent->accuracy.noise);
}

/* A step that was merely too long leaves costs that agree with the gradient. So the descent is at its
 * accuracy only if the parabola through this trial and the last, twice as long, falls less than half as
 * steeply as the gradient says, and all that is within the cost's own error. */
static bool is_at_accuracy(const Descent *descent, const Design *design, double cost) {
    const double most_error = 1e-2; /* beyond it there is no accuracy to speak of */
    const double error = fmax(descent->accuracy.error, descent->accuracy.noise),
                 promised = promise(descent, design);
    if (descent->halvings == 0 && is_lost_in_noise(descent, design)) return true;
    if (error > most_error || descent->last_rise < 0 || promised > cost_error(descent, error)) return false;
    const double rise = cost - descent->history.cost[descent->history.rows - 1];
    return (descent->last_rise - 4 * rise) / 2 < promised / 2 || promised < cost_error(descent, ROUNDING);
}

/* Sets the design to the first trial along the direction that is new and has valid surfaces. */
static void propose(Descent *descent, const OptimizeOptions *options, Design *design) {
    double *trial = SCRATCH(double, design->count);
    double *judged = DUPLICATE(double, design->control, design->count);
    for (descent->state = DESCENT_RUNNING;; descent->halvings++) {
        if (is_hopeless(descent, design) && options->method == DESCENT_LBFGS && descent->pairs > 0) {
            descent->pairs = descent->halvings = 0;
            descent->last_rise = -1;
            direction_choose(descent, options, design);
        }
        if (is_hopeless(descent, design)) {
            const bool in_noise = descent->last_rise >= 0 && is_lost_in_noise(descent, design);
            stop(descent, design, in_noise ? DESCENT_ACCURACY : DESCENT_LINE_SEARCH_FAILED);
            break;
        }
        for (size_t i = 0; i < design->count; i++) {
            const double from = best_control(descent, design)[i];
            const double move = ldexp(descent->direction[i], -(int)descent->halvings);
            /* Compared as moves, so that a step aimed at a bound lands on it exactly. */
            trial[i] = move <= design->lower[i] - from ? design->lower[i]
                       : move >= design->upper[i] - from
                           ? design->upper[i]
                           : fmin(fmax(from + move, design->lower[i]), design->upper[i]);
        }
        /* Bounds can clip a long step and its half to the same point. */
        if (memcmp(trial, judged, design->count * sizeof *trial) == 0) continue;
        design_set(design, trial);
        if ((!design->moves_surfaces && !problem_varies(design->problem, PARAMETER_COVERAGE)) ||
            design_check(design) == STATUS_OK)
            break;
    }
    free(judged);
    free(trial);
}

/* The default tolerances are these parts of the first cost and of the gradient that goes with it, or of the
 * cost's scale if the start is further off than that. */
static const double COST_PART = 1e-14, GRADIENT_PART = 1e-7;

static double least_positive(double a, double b) {
    return b > 0 ? fmin(a, b) : a;
}

static bool cost_is_small(const Descent *descent, const OptimizeOptions *options) {
    const History *history = &descent->history;
    const double relative = COST_PART * least_positive(history->cost[0], descent->cost_scale);
    return history->cost[history->rows - 1] <=
           (options->cost_tolerance >= 0 ? options->cost_tolerance : relative);
}

/* What a move by the controls' scales would gain, if the cost were linear. */
static double scaled_slope(const Descent *descent, const Design *design) {
    const History *history = &descent->history;
    double *projected = SCRATCH(double, design->count), norm = 0;
    project_gradient(design, best_control(descent, design), descent->gradient, projected);
    /* A control that has come further than its scale has shown that the scale was too small. */
    for (size_t i = 0; i < design->count; i++)
        norm = hypot(norm, projected[i] * fmax(descent->scale[i],
                                               fabs(best_control(descent, design)[i] - history->control[i])));
    free(projected);
    return norm;
}

static bool gradient_is_small(const Descent *descent, const OptimizeOptions *options, const Design *design) {
    const History *history = &descent->history;
    if (options->gradient_tolerance >= 0)
        return history->gradient_norm[history->rows - 1] <= options->gradient_tolerance;
    /* A sum of squares J of the scale S has a gradient near sqrt(J S). */
    const double first = least_positive(history->cost[0], descent->cost_scale);
    return scaled_slope(descent, design) <=
           GRADIENT_PART * sqrt(first * (descent->cost_scale > 0 ? descent->cost_scale : first));
}

/* Whether a move by the controls' scales might, going by the gradient, still gain this part of the cost, and
 * more than the cost's error. */
static bool may_still_gain(const Descent *descent, const Design *design, double part) {
    const Accuracy *accuracy = &descent->accuracy;
    const double cost = descent->history.cost[descent->history.rows - 1];
    const double error = cost_error(descent, accuracy->noise > 0 ? accuracy->noise : accuracy->error);
    return fmin(scaled_slope(descent, design), cost) > part * cost + error;
}

/* A gain below the first part of the cost is not worth a trial that the noise may spoil, and one below the
 * second is not worth a warning. */
static const double TRIAL_PART = 1e-3, WARNING_PART = 2e-2;

bool descent_may_have_stalled(const Descent *descent, const Design *design) {
    return descent->state == DESCENT_ACCURACY && may_still_gain(descent, design, WARNING_PART);
}

/* Stops at the best design, or sets out from it. */
static void go_on(Descent *descent, const OptimizeOptions *options, Design *design) {
    const History *history = &descent->history;
    const size_t best = history->rows - 1;
    descent->halvings = 0;
    descent->last_rise = -1;
    if (cost_is_small(descent, options)) {
        stop(descent, design, DESCENT_COST_TOLERANCE);
    } else if (gradient_is_small(descent, options, design)) {
        stop(descent, design, DESCENT_GRADIENT_TOLERANCE);
    } else if (best >= (size_t)options->iterations) {
        stop(descent, design, DESCENT_ITERATION_LIMIT);
    } else {
        direction_choose(descent, options, design);
        /* A small promise alone is no reason to stop: on entering a narrow valley the steps are as short as
         * its walls are steep, until one has measured the floor. */
        if (is_lost_in_noise(descent, design) && !may_still_gain(descent, design, TRIAL_PART))
            stop(descent, design, DESCENT_ACCURACY);
        else
            propose(descent, options, design);
    }
}

static bool is_at_best(const Descent *descent, const Design *design) {
    return descent->history.rows > 0 &&
           memcmp(design->control, best_control(descent, design), design->count * sizeof(double)) == 0;
}

void descent_set_scales(Descent *descent, const Design *design, bool unit) {
    if (descent->scale) return;
    descent->scale = NEW(double, design->count);
    descent->cost_scale = design_scales(design, descent->scale);
    for (size_t i = 0; unit && i < design->count; i++) descent->scale[i] = 1;
}

void descent_accept(Descent *descent, const OptimizeOptions *options, Design *design, double cost,
                    const double *gradient, Accuracy accuracy) {
    const size_t size = design->count;
    if (descent->state != DESCENT_RUNNING && !is_at_best(descent, design)) descent_release(descent);
    descent_set_scales(descent, design, false);
    if (descent->state == DESCENT_RUNNING) {
        descent->accuracy = (Accuracy){fmax(accuracy.error, ROUNDING), accuracy.noise};
        double step = 0;
        if (descent->history.rows > 0) {
            remember_pair(descent, options, design, gradient);
            step = dense_norm(size, descent->control_change + size * (descent->pairs - 1));
        }
        descent->gradient = RESIZE(double, descent->gradient, size);
        descent->direction = RESIZE(double, descent->direction, size);
        memcpy(descent->gradient, gradient, size * sizeof *gradient);
        append_row(descent, design, cost, step);
    }
    go_on(descent, options, design);
}

/* The first direction's length supposes that the cost can fall to zero, and near another minimum it may be
 * thousands of times too long. Once a halving has not helped, the parabola through the trial says how many
 * more are sure to fail. */
static size_t halvings_to_skip(const Descent *descent, const Design *design, double rise) {
    const double most = 6, promised = promise(descent, design);
    if (descent->history.rows > 1 || !(descent->last_rise > rise) || !(promised > 0)) return 0;
    return (size_t)fmin(fmax(log2(rise / promised), 0), most);
}

Status descent_reject(Descent *descent, const OptimizeOptions *options, Design *design, double cost) {
    if (descent->history.rows == 0)
        return FAIL(STATUS_BREAKDOWN,
                    "the first design has no cost, so there is no step to halve: change the "
                    "case until it runs");
    if (descent->state != DESCENT_RUNNING) {
        stop(descent, design, descent->state);
        return STATUS_OK;
    }
    descent->trials++;
    if (!isnan(cost) && is_at_accuracy(descent, design, cost)) {
        stop(descent, design, DESCENT_ACCURACY);
        return STATUS_OK;
    }
    const double rise = cost - descent->history.cost[descent->history.rows - 1];
    const size_t skipped = halvings_to_skip(descent, design, rise);
    descent->last_rise = isnan(cost) || skipped > 0 ? -1 : rise;
    descent->halvings += 1 + skipped;
    propose(descent, options, design);
    return STATUS_OK;
}
