/* Saad and Schultz, SIAM J. Sci. Stat. Comput. 7, 856 (1986), with modified Gram-Schmidt and Givens
 * rotations. */
#include "stokes/gmres.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

/* A thin film between viscous drops needs some hundreds of vectors, and stalls if it is restarted sooner. So
 * the cycles after the first are longer, as far as SPARE_VALUES of memory allow. None starts after
 * MOST_ITERATIONS. */
enum { FIRST_CYCLE = 80, LONGEST_CYCLE = 400, MOST_ITERATIONS = 400, SPARE_VALUES = 24000000 };

typedef struct {
    size_t count, room;               /* of columns */
    double *basis[LONGEST_CYCLE + 1]; /* allocated as they are needed */
    double *upper[LONGEST_CYCLE + 1]; /* likewise: the columns, triangular after the rotations */
    double cosine[LONGEST_CYCLE], sine[LONGEST_CYCLE];
    double residual[LONGEST_CYCLE + 1]; /* rotated likewise, so that entry `count` is its norm */
} Krylov;

static void extend(Krylov *space, const Operator *matrix) {
    const size_t k = space->count++, size = matrix->size;
    if (!space->basis[k + 1]) space->basis[k + 1] = SCRATCH(double, size);
    if (!space->upper[k]) space->upper[k] = NEW(double, k + 1);
    double *next = space->basis[k + 1], *column = space->upper[k];
    matrix->apply(matrix->context, space->basis[k], next);
    for (size_t i = 0; i <= k; i++) {
        column[i] = dense_dot(size, space->basis[i], next);
        dense_add(size, -column[i], space->basis[i], next);
    }
    const double below = dense_norm(size, next);
    if (below > 0) dense_scale(size, 1 / below, next);
    for (size_t i = 0; i < k; i++) {
        const double upper = space->cosine[i] * column[i] + space->sine[i] * column[i + 1];
        column[i + 1] = space->cosine[i] * column[i + 1] - space->sine[i] * column[i];
        column[i] = upper;
    }
    const double diagonal = hypot(column[k], below);
    space->cosine[k] = column[k] / diagonal;
    space->sine[k] = below / diagonal;
    column[k] = diagonal;
    space->residual[k + 1] = -space->sine[k] * space->residual[k];
    space->residual[k] *= space->cosine[k];
}

static void add_correction(Krylov *space, size_t size, double *x) {
    for (size_t k = space->count; k-- > 0;) {
        const double amount = space->residual[k] / space->upper[k][k];
        for (size_t i = 0; i < k; i++) space->residual[i] -= amount * space->upper[k][i];
        dense_add(size, amount, space->basis[k], x);
    }
}

/* Returns the norm of the residual that is left. */
static double run_cycle(Krylov *space, const Operator *matrix, const double *rhs, double goal, double *x) {
    const size_t size = matrix->size;
    double *residual = space->basis[0];
    if (dense_norm(size, x) > 0)
        matrix->apply(matrix->context, x, residual);
    else
        memset(residual, 0, size * sizeof *residual);
    for (size_t i = 0; i < size; i++) residual[i] = rhs[i] - residual[i];
    space->count = 0;
    space->residual[0] = dense_norm(size, residual);
    if (space->residual[0] > 0) dense_scale(size, 1 / space->residual[0], residual);
    while (fabs(space->residual[space->count]) > goal && space->count < space->room) extend(space, matrix);
    add_correction(space, size, x);
    return fabs(space->residual[space->count]);
}

static Krylov *space_create(size_t size) {
    Krylov *space = NEW(Krylov, 1);
    space->basis[0] = SCRATCH(double, size);
    return space;
}

static void space_destroy(Krylov *space) {
    for (size_t i = 0; i <= LONGEST_CYCLE && space->basis[i]; i++) {
        FREE(space->basis[i], space->upper[i]);
    }
    free(space);
}

bool gmres_try(const Operator *matrix, const double *rhs, double goal, size_t most, double *x,
               size_t *iterations) {
    Krylov *space = space_create(matrix->size);
    space->room = most < FIRST_CYCLE ? most : FIRST_CYCLE;
    memset(x, 0, matrix->size * sizeof *x);
    const double left = run_cycle(space, matrix, rhs, goal, x);
    *iterations += space->count;
    space_destroy(space);
    return left <= goal;
}

Status gmres_solve(const Operator *matrix, const double *rhs, double goal, double *x, size_t *iterations) {
    const double scale = dense_norm(matrix->size, rhs);
    *iterations = 0;
    if (scale <= goal) {
        memset(x, 0, matrix->size * sizeof *x);
        return STATUS_OK;
    }
    Krylov *space = space_create(matrix->size);
    double left = INFINITY;
    for (size_t cycle = 0; *iterations < MOST_ITERATIONS && left > goal; cycle++) {
        space->room = cycle == 0
                          ? FIRST_CYCLE
                          : (size_t)fmin(FIRST_CYCLE + SPARE_VALUES / (double)matrix->size, LONGEST_CYCLE);
        left = run_cycle(space, matrix, rhs, goal, x);
        *iterations += space->count;
    }
    space_destroy(space);
    if (left <= goal) return STATUS_OK;
    return FAIL(STATUS_BREAKDOWN,
                "GMRES left a relative residual of %.1e after %zu iterations: refine the grid "
                "(surface.degree, and with QBX its elements), or loosen solver.tolerance",
                left / scale, *iterations);
}
