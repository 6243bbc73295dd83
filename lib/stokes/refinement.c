#include "stokes/refinement.h"

#include <math.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

/* A system that needs more iterations than this is ill-conditioned, as at a thin film, and must keep one
 * Krylov space to the end. So must one whose residual falls by less than LEAST_GAIN in a round. */
enum { MOST_ROUGH_ITERATIONS = 30 };
static const double LEAST_GAIN = 10;

/* The roughest that needs no more rounds than the finest, for a residual that is to fall by this factor. */
static const RoughOperator *choose(size_t count, const RoughOperator *rough, double factor) {
    const double rounds = ceil(log(factor) / log(rough[count - 1].error));
    while (count-- > 1 && pow(rough->error, rounds) > factor) rough++;
    return rough;
}

static double set_residual(const Operator *matrix, const double *rhs, const double *x, double *residual) {
    memset(residual, 0, matrix->size * sizeof *residual);
    if (dense_norm(matrix->size, x) > 0) matrix->apply(matrix->context, x, residual);
    for (size_t i = 0; i < matrix->size; i++) residual[i] = rhs[i] - residual[i];
    return dense_norm(matrix->size, residual);
}

/* True if it reaches the goal. */
static bool refine(const Operator *matrix, size_t count, const RoughOperator *rough, const double *rhs,
                   double goal, double *x, size_t *iterations) {
    const size_t size = matrix->size;
    SCOPED double *residual = SCRATCH(double, size), *change = SCRATCH(double, size);
    double before = INFINITY;
    bool reached = false;
    while (!reached) {
        const double left = set_residual(matrix, rhs, x, residual);
        reached = left <= goal;
        /* The operator is near the identity, so the residual itself is a correction that costs nothing. It
         * keeps the errors of one solve out of the next one's guess. */
        if (reached) dense_add(size, 1, residual, x);
        if (reached || !(left < before / LEAST_GAIN)) break;
        const RoughOperator *chosen = choose(count, rough, goal / left);
        const bool solved = gmres_try(&chosen->matrix, residual, fmax(goal, chosen->error * left),
                                      MOST_ROUGH_ITERATIONS, change, iterations);
        if (dense_is_finite(size, change)) dense_add(size, 1, change, x);
        if (!solved) break;
        reached = !chosen->doubtful && chosen->error * left <= goal &&
                  chosen->error * dense_norm(size, change) <= 2 * goal;
        before = left;
    }
    return reached;
}

Status refinement_solve(const Operator *matrix, size_t count, const RoughOperator *rough, const double *rhs,
                        double goal, double *x, size_t *iterations) {
    size_t first = 0;
    *iterations = 0;
    const bool reached = count > 0 && dense_norm(matrix->size, rhs) > goal &&
                         refine(matrix, count, rough, rhs, goal, x, &first);
    const Status status = reached ? STATUS_OK : gmres_solve(matrix, rhs, goal, x, iterations);
    *iterations += first;
    return status;
}
