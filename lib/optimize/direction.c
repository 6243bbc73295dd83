/* Barzilai and Borwein, IMA J. Numer. Anal. 8, 141 (1988), stabilised as by Burdakov, Dai and Huang, J.
 * Comput. Math. 37, 916 (2019). */
#include "optimize/direction.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "optimize/lbfgs.h"

static bool is_held(const Design *design, const double *control, const double *gradient, size_t i) {
    return (control[i] <= design->lower[i] && gradient[i] > 0) ||
           (control[i] >= design->upper[i] && gradient[i] < 0);
}

double project_gradient(const Design *design, const double *control, const double *gradient,
                        double *projected) {
    for (size_t i = 0; i < design->count; i++)
        projected[i] = is_held(design, control, gradient, i) ? 0 : gradient[i];
    return dense_norm(design->count, projected);
}

static bool is_convex(size_t size, const double *s, const double *y) {
    return dense_dot(size, s, y) > 1e-10 * dense_norm(size, s) * dense_norm(size, y);
}

/* Each sets the direction, which holds the projected gradient, or returns false if the cost has not been
 * convex along any pair that it could use. */

static bool propose_bb(Descent *descent, size_t size) {
    if (descent->pairs == 0) return false;
    const size_t newest = size * (descent->pairs - 1);
    double *s = DUPLICATE(double, descent->control_change + newest, size);
    double *y = DUPLICATE(double, descent->gradient_change + newest, size);
    for (size_t i = 0; i < size; i++)
        if (descent->direction[i] == 0 && descent->gradient[i] != 0) s[i] = y[i] = 0;
    const bool convex = is_convex(size, s, y);
    if (convex) dense_scale(size, -dense_dot(size, s, y) / dense_dot(size, y, y), descent->direction);
    free(y);
    free(s);
    return convex;
}

static bool propose_lbfgs(Descent *descent, const Design *design, const double *control) {
    const size_t size = design->count;
    double *lower = SCRATCH(double, 2 * size * (1 + descent->pairs)), *upper = lower + size;
    double *s = upper + size, *y = s + size * descent->pairs;
    Pairs pairs = {0, size, s, y};
    for (size_t k = 0; k < descent->pairs; k++) {
        memcpy(s + size * pairs.count, descent->control_change + size * k, size * sizeof *s);
        memcpy(y + size * pairs.count, descent->gradient_change + size * k, size * sizeof *y);
        if (is_convex(size, s + size * pairs.count, y + size * pairs.count)) pairs.count++;
    }
    for (size_t i = 0; i < size; i++) {
        lower[i] = design->lower[i] - control[i];
        upper[i] = design->upper[i] - control[i];
    }
    if (pairs.count > 0) lbfgs_step(&pairs, descent->gradient, lower, upper, descent->direction);
    free(lower);
    return pairs.count > 0;
}

/* Without max_step: the least that any kind of control allows. */
static double longest_step(const OptimizeOptions *options, const Design *design, const double *control,
                           const double *volume) {
    if (options->max_step > 0) return options->max_step;
    const double radius = cbrt(0.75 / M_PI * volume[0]);
    double longest = INFINITY;
    for (const ControlBlock *block = design->blocks; block < design->blocks + design->block_count; block++)
        longest = fmin(longest, block->kind->longest_step(block->count, control + block->first, radius));
    return longest;
}

void direction_choose(Descent *descent, const OptimizeOptions *options, const Design *design) {
    const History *history = &descent->history;
    const size_t size = design->count, best = history->rows - 1;
    const double *control = history->control + size * best;
    double *direction = descent->direction;
    const double slope = project_gradient(design, control, descent->gradient, direction);
    if (!(options->method == DESCENT_LBFGS ? propose_lbfgs(descent, design, control)
                                           : propose_bb(descent, size))) {
        const double to_zero = 2 * history->cost[best] / slope;
        dense_scale(size, -(best == 0 ? to_zero : fmin(to_zero, 4 * history->step[best])) / slope, direction);
    }
    const double length = dense_norm(size, direction);
    const double cap =
        longest_step(options, design, control, history->volume + design->problem->drops * best);
    const double wanted =
        descent->trials == 1 && options->first_step > 0 ? options->first_step : fmin(length, cap);
    if (length > 0) dense_scale(size, wanted / length, direction);
}
