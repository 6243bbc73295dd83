/* An arbitrary direction mostly feels the steep walls. So each probe after the first is made conjugate to
 * those before it, as in the method of Lanczos: the Hessian is diagonal in such directions, and a negative
 * eigenvalue shows as a negative curvature along one of them. */
#include "optimize/probe.h"

#include <math.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/random.h"

/* Sized for tests/cases/faults/saddle.ini, which curves up far more steeply than down; the tests of saddles
 * hold them. A probe is this part of the longest step, which leaves the cost nearly quadratic. */
static const double PROBE_PART = 0.25;
/* A control that has come less than this part of its scale has not moved. */
static const double UNMOVED = 1e-3;
/* A curvature below this part of the cost, over a probe's length, is the error of the gradients. */
static const double FLAT = 1e-8;

/* A new array: the length of a probe along each control; 0 unless its gradient has always vanished. */
static double *probe_lengths(const Descent *descent, const Design *design, double error) {
    const double *first = descent->history.control, *best = descent_best_control(descent, design->count);
    double *length = NEW(double, design->count);
    for (const ControlBlock *block = design->blocks; block < design->blocks + design->block_count; block++)
        for (size_t i = block->first; i < block->first + block->count; i++)
            if (fabs(best[i] - first[i]) <= UNMOVED * descent->scale[i] &&
                fabs(descent->gradient[i]) * descent->scale[i] <= error &&
                design->lower[i] < design->upper[i])
                length[i] = PROBE_PART * block->kind->longest_step(0) * descent->scale[i];
    return length;
}

/* Along the pair that is `age` steps old, from 1; 0 if it is flat. */
static double curvature(const Descent *descent, size_t count, size_t age) {
    const size_t at = count * (descent->pairs - age);
    const double product = dense_dot(count, descent->control_change + at, descent->gradient_change + at);
    return fabs(product) > FLAT * descent_best_cost(descent) ? product : 0;
}

bool probe_is_concave(const Descent *descent, const Design *design) {
    return curvature(descent, design->count, 1) < 0;
}

/* The first direction is a rough ramp, since drops answer slow waveforms most. Each later one starts from the
 * change that the last made in the gradient. */
static void set_direction(const Descent *descent, size_t count, const double *length, double *direction) {
    Random random = {1};
    for (size_t i = 0; i < count; i++) {
        const double part = descent->probes == 0
                                ? (double)(count - i) - random_uniform(&random, 0, 1)
                                : length[i] * descent->gradient_change[count * (descent->pairs - 1) + i];
        direction[i] = part * length[i];
    }
    for (size_t age = descent->probes; age > 0; age--) {
        const size_t at = count * (descent->pairs - age);
        const double along = dense_dot(count, descent->gradient_change + at, direction);
        if (curvature(descent, count, age) != 0)
            dense_add(count, -along / curvature(descent, count, age), descent->control_change + at,
                      direction);
    }
}

bool probe_choose(Descent *descent, const OptimizeOptions *options, const Design *design, double error) {
    const size_t count = design->count, probes = descent->probes;
    if (probes >= MOST_PROBES || probes > descent->pairs || (probes > 0 && curvature(descent, count, 1) == 0))
        return false;
    const double *best = descent_best_control(descent, count);
    SCOPED double *length = probe_lengths(descent, design, error);
    double *direction = descent->direction, norm = 0;
    set_direction(descent, count, length, direction);
    size_t unmoved = 0;
    for (size_t i = 0; i < count; i++) {
        if (best[i] == (direction[i] < 0 ? design->lower[i] : design->upper[i])) direction[i] *= -1;
        if (length[i] == 0) continue;
        unmoved++;
        norm = hypot(norm, direction[i] / length[i]);
    }
    if (probes >= unmoved || !(norm > 0)) return false;
    if (options->max_step > 0) norm = fmax(norm, dense_norm(count, direction) / options->max_step);
    dense_scale(count, 1 / norm, direction);
    return true;
}
