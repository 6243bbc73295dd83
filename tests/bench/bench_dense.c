/* The loops that base/dense.c keeps for small matrices, against OpenBLAS once it is loaded. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/lapack.h"
#include "base/random.h"
#include "timing.h"

typedef void Dsyrk(const char *, const char *, const int *, const int *, const double *, const double *,
                   const int *, const double *, double *, const int *, size_t, size_t);
typedef void Dposv(const char *, const int *, const int *, double *, const int *, double *, const int *,
                   int *, size_t);
typedef void Dgels(const char *, const int *, const int *, const int *, double *, const int *, double *,
                   const int *, double *, const int *, int *, size_t);
typedef void Dsyev(const char *, const char *, const int *, double *, const int *, double *, double *,
                   const int *, int *, size_t, size_t);

/* A column is about as long as the nodes of degree 16 are many. */
enum { LENGTH = 578, MOST = 32, SIZE = MOST * LENGTH, REPEATS = 100 };
static const int ONE = 1, STRIDE = LENGTH, WORK = SIZE;
static double columns[SIZE], gram[MOST * MOST], copy[SIZE], work[SIZE], result[MOST];

/* Each takes the project's own loop if `routine` is NULL. */
typedef void Task(LapackRoutine *routine, int order);

static void form_gram(LapackRoutine *routine, int order) {
    if (routine)
        ((Dsyrk *)routine)("U", "T", &order, &STRIDE, &(double){1}, columns, &STRIDE, &(double){0}, copy,
                           &order, 1, 1);
    else
        dense_gram((size_t)order, LENGTH, columns, copy);
}

static void solve(LapackRoutine *routine, int order) {
    memcpy(copy, gram, sizeof(double) * order * order);
    memcpy(result, columns, sizeof result);
    if (routine)
        ((Dposv *)routine)("U", &order, &ONE, copy, &order, result, &order, &(int){0}, 1);
    else
        dense_solve_definite((size_t)order, copy, 1, result);
}

static void fit(LapackRoutine *routine, int order) {
    memcpy(copy, columns, sizeof(double) * (order + 1) * LENGTH);
    if (routine)
        ((Dgels *)routine)("N", &STRIDE, &order, &ONE, copy, &STRIDE, copy + (size_t)order * LENGTH, &STRIDE,
                           work, &WORK, &(int){0}, 1);
    else
        dense_least_squares((size_t)order, LENGTH, copy, result);
}

static void diagonalise(LapackRoutine *routine, int order) {
    memcpy(copy, gram, sizeof(double) * order * order);
    if (routine)
        ((Dsyev *)routine)("V", "U", &order, copy, &order, result, work, &WORK, &(int){0}, 1, 1);
    else
        dense_eigen3(copy, result, work);
}

typedef struct {
    Task *task;
    int order;
    const char *symbol, *use;
    LapackRoutine *routine;
} Trial;

static void repeat(void *context) {
    const Trial *trial = context;
    for (int i = 0; i < REPEATS; i++) trial->task(trial->routine, trial->order);
}

static void load(void *context) {
    if (lapack_begin(context)) lapack_end();
}

int main(int argc, char **argv) {
    Trial trials[] = {{form_gram, 10, "dsyrk_", "the affine grid", NULL},
                      {form_gram, MOST, "dsyrk_", "the largest", NULL},
                      {solve, 9, "dposv_", "the affine grid", NULL},
                      {solve, 30, "dposv_", "the passive grid", NULL},
                      {fit, 13, "dgels_", "the first guess", NULL},
                      {diagonalise, 3, "dsyev_", "a drop's axes", NULL}};
    timing_start(argc, argv);
    Random random = {1};
    for (int i = 0; i < WORK; i++) columns[i] = random_uniform(&random, -1, 1);
    timing_print(1e3 * timing_best(load, "dposv_", 0), "ms", "loading OpenBLAS");
    for (Trial *trial = trials; trial < trials + sizeof trials / sizeof *trials; trial++) {
        dense_gram((size_t)trial->order, LENGTH, columns, gram);
        const double own = timing_best(repeat, trial, 0.1);
        trial->routine = lapack_begin(trial->symbol);
        if (!trial->routine) return fprintf(stderr, "OpenBLAS cannot be loaded\n"), EXIT_FAILURE;
        timing_print(timing_best(repeat, trial, 0.1) / own, "times the own loop", "%.5s of order %d, %s",
                     trial->symbol, trial->order, trial->use);
        lapack_end();
    }
    return EXIT_SUCCESS;
}
