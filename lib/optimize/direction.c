#include "optimize/direction.h"

#include <math.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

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

/* The pairs within the free controls, without those along which the cost is not convex. */
typedef struct {
    size_t count;
    double *s, *y;     /* [count][controls] */
    double *curvature; /* [count]: s.y */
} Pairs;

static Pairs usable_pairs(const Descent *descent, const Design *design, const double *control) {
    const size_t size = design->count;
    Pairs pairs = {0, NEW(double, size * descent->pairs), NEW(double, size * descent->pairs),
                   NEW(double, descent->pairs)};
    for (size_t k = 0; k < descent->pairs; k++) {
        double *s = pairs.s + size * pairs.count, *y = pairs.y + size * pairs.count;
        for (size_t i = 0; i < size; i++) {
            const bool held = is_held(design, control, descent->gradient, i);
            s[i] = held ? 0 : descent->control_change[size * k + i];
            y[i] = held ? 0 : descent->gradient_change[size * k + i];
        }
        pairs.curvature[pairs.count] = dense_dot(size, s, y);
        if (pairs.curvature[pairs.count] > 1e-10 * dense_norm(size, s) * dense_norm(size, y)) pairs.count++;
    }
    return pairs;
}

static double newest_short_length(const Pairs *pairs, size_t size) {
    const double *y = pairs->y + size * (pairs->count - 1);
    return pairs->curvature[pairs->count - 1] / dense_dot(size, y, y);
}

/* Multiplies `vector` by the approximate inverse Hessian. */
static void two_loops(const Pairs *pairs, size_t size, double *vector) {
    double *share = NEW(double, pairs->count);
    for (size_t k = pairs->count; k-- > 0;) {
        share[k] = dense_dot(size, pairs->s + size * k, vector) / pairs->curvature[k];
        dense_add(size, -share[k], pairs->y + size * k, vector);
    }
    dense_scale(size, newest_short_length(pairs, size), vector);
    for (size_t k = 0; k < pairs->count; k++) {
        const double back = dense_dot(size, pairs->y + size * k, vector) / pairs->curvature[k];
        dense_add(size, share[k] - back, pairs->s + size * k, vector);
    }
    free(share);
}

/* Without max_step: a change of the amplitudes as large as they are, or a moderate change of shape. */
static double longest_step(const OptimizeOptions *options, const Design *design, const double *control,
                           const double *volume) {
    if (options->max_step > 0) return options->max_step;
    if (design->kind == CONTROL_FLOW) return fmax(1, dense_norm(design->count, control) / 2);
    const double radius = cbrt(0.75 / M_PI * volume[0]);
    return design->kind == CONTROL_SHAPE ? radius : 0.25 * fmax(1, radius);
}

void direction_choose(Descent *descent, const OptimizeOptions *options, const Design *design) {
    const History *history = &descent->history;
    const size_t size = design->count, best = history->rows - 1;
    const double *control = history->control + size * best;
    double *direction = descent->direction;
    const double slope = project_gradient(design, control, descent->gradient, direction);
    const Pairs pairs = usable_pairs(descent, design, control);
    if (pairs.count == 0) {
        const double to_zero = 2 * history->cost[best] / slope;
        dense_scale(size, (best == 0 ? to_zero : fmin(to_zero, 4 * history->step[best])) / slope, direction);
    } else if (options->method == DESCENT_LBFGS) {
        two_loops(&pairs, size, direction);
    } else {
        dense_scale(size, newest_short_length(&pairs, size), direction);
    }
    free(pairs.s);
    free(pairs.y);
    free(pairs.curvature);

    /* A control on a bound may only leave it. What that drops from an L-BFGS step would have gone uphill. */
    dense_scale(size, -1, direction);
    for (size_t i = 0; i < size; i++)
        if ((control[i] <= design->lower[i] && direction[i] < 0) ||
            (control[i] >= design->upper[i] && direction[i] > 0))
            direction[i] = 0;
    const double length = dense_norm(size, direction);
    const double cap =
        longest_step(options, design, control, history->volume + design->problem->drops * best);
    const double wanted =
        descent->trials == 1 && options->first_step > 0 ? options->first_step : fmin(length, cap);
    if (length > 0) dense_scale(size, wanted / length, direction);
}
