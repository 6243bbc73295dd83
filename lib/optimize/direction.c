/* Barzilai and Borwein, IMA J. Numer. Anal. 8, 141 (1988), stabilised as by Burdakov, Dai and Huang, J.
 * Comput. Math. 37, 916 (2019). */
#include "optimize/direction.h"

#include <math.h>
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

/* The descent in the controls' scales: x / scale for a control, and g times scale for a gradient. */
typedef struct {
    size_t size, pairs;
    double *control, *gradient, *lower, *upper; /* [size]; the bounds are on the step */
    double *s, *y; /* [pairs][size]: the changes of the controls and of the gradient */
} Scaled;

static Scaled scaled_create(const Descent *descent, const Design *design, const double *control) {
    const size_t size = design->count, pairs = descent->pairs;
    const Scaled scaled = {size,
                           pairs,
                           .control = SCRATCH(double, size),
                           .gradient = SCRATCH(double, size),
                           .lower = SCRATCH(double, size),
                           .upper = SCRATCH(double, size),
                           .s = SCRATCH_ROWS(double, pairs, size),
                           .y = SCRATCH_ROWS(double, pairs, size)};
    for (size_t i = 0; i < size; i++) {
        const double scale = descent->scale[i];
        scaled.control[i] = control[i] / scale;
        scaled.gradient[i] = descent->gradient[i] * scale;
        scaled.lower[i] = (design->lower[i] - control[i]) / scale;
        scaled.upper[i] = (design->upper[i] - control[i]) / scale;
        for (size_t k = i; k < pairs * size; k += size) {
            scaled.s[k] = descent->control_change[k] / scale;
            scaled.y[k] = descent->gradient_change[k] * scale;
        }
    }
    return scaled;
}

static bool is_convex(size_t size, const double *s, const double *y) {
    return dense_dot(size, s, y) > 1e-10 * dense_norm(size, s) * dense_norm(size, y);
}

/* Each sets the direction, which holds the projected gradient, or returns false if the cost has not been
 * convex along any pair that it could use. Both spoil the pairs. */

static bool propose_bb(const Scaled *scaled, double *direction) {
    if (scaled->pairs == 0) return false;
    const size_t size = scaled->size;
    double *s = scaled->s + size * (scaled->pairs - 1), *y = scaled->y + size * (scaled->pairs - 1);
    for (size_t i = 0; i < size; i++)
        if (direction[i] == 0 && scaled->gradient[i] != 0) s[i] = y[i] = 0;
    if (!is_convex(size, s, y)) return false;
    dense_scale(size, -dense_dot(size, s, y) / dense_dot(size, y, y), direction);
    return true;
}

static bool propose_lbfgs(const Scaled *scaled, double *direction) {
    const size_t size = scaled->size;
    Pairs pairs = {0, size, scaled->s, scaled->y};
    double concave_step = 0;
    for (size_t k = 0; k < scaled->pairs; k++) {
        const bool convex = is_convex(size, scaled->s + size * k, scaled->y + size * k);
        concave_step = convex ? 0 : dense_norm(size, scaled->s + size * k);
        if (!convex) continue;
        memmove(scaled->s + size * pairs.count, scaled->s + size * k, size * sizeof(double));
        memmove(scaled->y + size * pairs.count, scaled->y + size * k, size * sizeof(double));
        pairs.count++;
    }
    if (pairs.count == 0) return false;
    lbfgs_step(&pairs, scaled->gradient, scaled->lower, scaled->upper, direction);
    /* The model learns nothing from a step along which the cost was concave, and would creep on at that
     * length. */
    const double growth = 3, length = dense_norm(size, direction);
    if (length > 0 && length < growth * concave_step)
        dense_scale(size, growth * concave_step / length, direction);
    return true;
}

/* Without max_step: the part of the direction that every kind of control allows. */
static double allowed_part(const Design *design, const Scaled *scaled, const double *direction) {
    double part = 1;
    for (const ControlBlock *block = design->blocks; block < design->blocks + design->block_count; block++)
        part =
            fmin(part, block->kind->longest_step(dense_norm(block->count, scaled->control + block->first)) /
                           dense_norm(block->count, direction + block->first));
    return part;
}

/* Steepest descent, as far as a parabola with the minimum 0 would lie, but no more than four times the last
 * step. */
static void propose_parabola(const Descent *descent, const Scaled *scaled, double *direction) {
    const History *history = &descent->history;
    const size_t size = scaled->size, best = history->rows - 1;
    const double slope = dense_norm(size, direction);
    double last_step = best > 0 ? 0 : INFINITY;
    for (size_t i = 0; best > 0 && i < size; i++)
        last_step = hypot(last_step,
                          scaled->control[i] - history->control[size * (best - 1) + i] / descent->scale[i]);
    dense_scale(size, -fmin(2 * history->cost[best] / slope, 4 * last_step) / slope, direction);
}

void direction_choose(Descent *descent, const OptimizeOptions *options, const Design *design) {
    const size_t size = design->count;
    const double *control = descent_best_control(descent, size);
    const Scaled scaled = scaled_create(descent, design, control);
    double *direction = descent->direction;
    project_gradient(design, control, scaled.gradient, direction);
    if (!(options->method == DESCENT_LBFGS ? propose_lbfgs : propose_bb)(&scaled, direction))
        propose_parabola(descent, &scaled, direction);

    /* The lengths that a case states are in its own units. */
    double factor = allowed_part(design, &scaled, direction);
    for (size_t i = 0; i < size; i++) {
        const bool at_bound = direction[i] == scaled.lower[i] || direction[i] == scaled.upper[i];
        const double bound = direction[i] == scaled.lower[i] ? design->lower[i] : design->upper[i];
        direction[i] = at_bound ? bound - control[i] : direction[i] * descent->scale[i];
    }
    const double length = dense_norm(size, direction);
    if (options->max_step > 0) factor = fmin(1, options->max_step / length);
    if (descent->trials == 1 && options->first_step > 0) factor = options->first_step / length;
    if (length > 0) dense_scale(size, factor, direction);
    FREE(scaled.control, scaled.gradient, scaled.lower, scaled.upper, scaled.s, scaled.y);
}
