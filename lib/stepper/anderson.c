#include "stepper/anderson.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

/* A secant of which less than this part is new would bring in more noise than knowledge. */
static const double LEAST_NEW = 1e-3;

Anderson anderson_create(size_t size, const double *weights) {
    return (Anderson){.size = size, .weights = weights};
}

void anderson_release(const Anderson *anderson) {
    for (size_t i = 0; i < anderson->count; i++) {
        FREE(anderson->steps[i], anderson->changes[i]);
    }
    FREE(anderson->last_x, anderson->last_residual);
}

/* Takes from a weighted residual its parts along the secants, and from x what causes those. */
static void project(const Anderson *anderson, double *residual, double *x) {
    for (size_t i = 0; i < anderson->count; i++) {
        const double part = dense_dot(anderson->size, anderson->changes[i], residual);
        dense_add(anderson->size, -part, anderson->changes[i], residual);
        dense_add(anderson->size, -part, anderson->steps[i], x);
    }
}

/* It takes over the arrays of the last iterate. */
static void add_secant(Anderson *anderson, const double *x, const double *residual) {
    const size_t size = anderson->size;
    SCOPED double *step = anderson->last_x, *change = anderson->last_residual;
    dense_add(size, -1, x, step);
    dense_add(size, -1, residual, change);
    const double whole = dense_norm(size, change);
    project(anderson, change, step);
    const double fresh = dense_norm(size, change);
    if (anderson->count == MOST_SECANTS || !(fresh > LEAST_NEW * whole)) return;
    dense_scale(size, 1 / fresh, step);
    dense_scale(size, 1 / fresh, change);
    anderson->steps[anderson->count] = step;
    anderson->changes[anderson->count++] = change;
    step = change = NULL;
}

void anderson_mix(Anderson *anderson, const double *x, double *residual, double *step) {
    const size_t size = anderson->size;
    SCOPED double *weighted = SCRATCH(double, size);
    for (size_t i = 0; i < size; i++) weighted[i] = anderson->weights[i] * residual[i];
    if (anderson->last_x) add_secant(anderson, x, weighted);
    anderson->last_x = DUPLICATE(double, x, size);
    anderson->last_residual = DUPLICATE(double, weighted, size);
    memset(step, 0, size * sizeof *step);
    project(anderson, weighted, step);
    dense_scale(size, -1, step);
    for (size_t i = 0; i < size; i++)
        if (anderson->weights[i] > 0) residual[i] = weighted[i] / anderson->weights[i];
}
