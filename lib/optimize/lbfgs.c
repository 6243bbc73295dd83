/* Merely clipping the unbounded step would undo the balance between controls that the model has learnt, so
 * the model is minimised within the bounds, by a projected Newton method. That costs no simulation.
 *
 * The model is that of Nocedal, Math. Comp. 35, 773 (1980), and the projection that of Bertsekas, SIAM J.
 * Control Optim. 20, 221 (1982). */
#include "optimize/lbfgs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

enum { MOST_ROUNDS = 200, MOST_HALVINGS = 40 };

/* B = diagonal I + the sum of v v^T over the even rows, less that over the odd rows. */
typedef struct {
    size_t size, count;
    double diagonal;
    double *rows; /* [count][size] */
} Hessian;

static void hessian_apply(const Hessian *hessian, const double *x, double *product) {
    const size_t size = hessian->size;
    for (size_t i = 0; i < size; i++) product[i] = hessian->diagonal * x[i];
    for (size_t k = 0; k < hessian->count; k++) {
        const double *row = hessian->rows + size * k;
        dense_add(size, (k % 2 ? -1 : 1) * dense_dot(size, row, x), row, product);
    }
}

static Hessian hessian_create(const Pairs *pairs) {
    const size_t size = pairs->size, newest = size * (pairs->count - 1);
    const double diagonal = dense_dot(size, pairs->y + newest, pairs->y + newest) /
                            dense_dot(size, pairs->s + newest, pairs->y + newest);
    Hessian hessian = {size, 0, diagonal, NEW(double, 2 * size * pairs->count)};
    for (size_t k = 0; k < pairs->count; k++) {
        const double *s = pairs->s + size * k, *y = pairs->y + size * k;
        double *added = hessian.rows + size * hessian.count, *removed = added + size;
        hessian_apply(&hessian, s, removed);
        const double old_curvature = dense_dot(size, s, removed);
        if (!(old_curvature > 0)) continue;
        dense_scale(size, 1 / sqrt(old_curvature), removed);
        dense_add(size, 1 / sqrt(dense_dot(size, s, y)), y, added);
        hessian.count += 2;
    }
    return hessian;
}

/* Solves B x = residual where the mask is 1, with x = 0 where it is 0, by conjugate gradients. */
static void solve_free(const Hessian *hessian, const double *free_mask, double *residual, double *x) {
    const size_t size = hessian->size;
    SCOPED double *search = DUPLICATE(double, residual, size), *product = SCRATCH(double, size);
    double square = dense_dot(size, residual, residual);
    const double goal = 1e-24 * square;
    memset(x, 0, size * sizeof *x);
    for (size_t iteration = 0; iteration < 5 * (hessian->count + 1) && square > goal; iteration++) {
        hessian_apply(hessian, search, product);
        for (size_t i = 0; i < size; i++) product[i] *= free_mask[i];
        const double curvature = dense_dot(size, search, product), before = square;
        if (!(curvature > 0)) break;
        dense_add(size, square / curvature, search, x);
        dense_add(size, -square / curvature, product, residual);
        square = dense_dot(size, residual, residual);
        for (size_t i = 0; i < size; i++) search[i] = residual[i] + square / before * search[i];
    }
}

void lbfgs_step(const Pairs *pairs, const double *gradient, const double *lower, const double *upper,
                double *step) {
    const size_t size = pairs->size;
    const Hessian hessian = hessian_create(pairs);
    SCOPED double *free_mask = SCRATCH(double, size), *work = SCRATCH(double, size),
                  *newton = SCRATCH(double, size), *trial = SCRATCH(double, size),
                  *plain = SCRATCH(double, size);
    double model = 0, gain = INFINITY;
    memset(step, 0, size * sizeof *step);
    for (size_t round = 0; round < MOST_ROUNDS && gain > 1e-10 * fabs(model); round++) {
        hessian_apply(&hessian, step, work);
        /* A control that plain descent would take to its bound goes there. Were it left free, it would creep
         * towards the bound and hold back all the others. */
        for (size_t i = 0; i < size; i++) {
            const double downhill = -(gradient[i] + work[i]);
            plain[i] = downhill / hessian.diagonal;
            free_mask[i] = downhill < 0 ? step[i] + plain[i] > lower[i] : step[i] + plain[i] < upper[i];
            work[i] = free_mask[i] * downhill;
        }
        solve_free(&hessian, free_mask, work, newton);
        for (size_t i = 0; i < size; i++) newton[i] += (1 - free_mask[i]) * plain[i];
        gain = 0;
        for (int halvings = 0; halvings < MOST_HALVINGS && !(gain > 0); halvings++) {
            for (size_t i = 0; i < size; i++)
                trial[i] = fmin(fmax(step[i] + ldexp(newton[i], -halvings), lower[i]), upper[i]);
            hessian_apply(&hessian, trial, work);
            gain = model - dense_dot(size, gradient, trial) - dense_dot(size, trial, work) / 2;
        }
        if (!(gain > 0)) break;
        memcpy(step, trial, size * sizeof *step);
        model -= gain;
    }
    free(hessian.rows);
}
