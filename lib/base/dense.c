#include "base/dense.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/lapack.h"
#include "base/memory.h"
#include "base/multiply.h"

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) ||                     \
    defined(__ASSOCIATIVE_MATH__)
#error "-Ofast and -ffast-math let a NaN pass for a number, and so a failed run for a good one: use -O3"
#endif

/* Fortran sees a row-major matrix transposed, so our lower triangle is its upper one. */
typedef void Dsyrk(const char *triangle, const char *transpose, const int *order, const int *inner,
                   const double *factor, const double *a, const int *a_stride, const double *kept, double *c,
                   const int *c_stride, size_t, size_t);
typedef void Dpotrf(const char *triangle, const int *order, double *a, const int *stride, int *info, size_t);
typedef void Dtrsv(const char *triangle, const char *transpose, const char *diagonal, const int *order,
                   const double *a, const int *stride, double *x, const int *step, size_t, size_t, size_t);

/* Up to this order the loops below are about as fast as OpenBLAS or faster, as `make bench BENCH=dense`
 * shows. The matrices of a time step are that small, so no run waits for it to load, or depends on its build.
 */
enum { SMALL_ORDER = 32 };

static LapackRoutine *routine_for(size_t order, size_t stride, const char *symbol) {
    return order > SMALL_ORDER && order < INT_MAX && stride > 0 && stride < INT_MAX ? lapack_begin(symbol)
                                                                                    : NULL;
}

double dense_dot(size_t count, const double *a, const double *b) {
    return ISA_CHOOSE(vector_dot)(count, a, b);
}

double dense_norm(size_t count, const double *a) {
    const double square = dense_dot(count, a, a);
    if (square > DBL_MIN / DBL_EPSILON && square <= DBL_MAX) return sqrt(square);
    double norm = 0;
    for (size_t i = 0; i < count; i++)
        if (a[i] != 0) norm = hypot(norm, a[i]);
    return isnan(square) ? square : norm;
}

void dense_add(size_t count, double factor, const double *x, double *y) {
    if (factor != 0) ISA_CHOOSE(vector_add)(count, factor, x, y);
}

void dense_scale(size_t count, double factor, double *x) {
    for (size_t i = 0; i < count; i++) x[i] *= factor;
}

bool dense_is_finite(size_t count, const double *a) {
    /* Zero times a number is 0, unless it is infinite or NaN. This form vectorises. */
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
    for (size_t i = 0; i < count; i++) sum += a[i] * 0;
    return sum == 0;
}

void dense_multiply(size_t rows, size_t inner, size_t columns, const double *a, const double *b, double *c) {
    ISA_CHOOSE(matrix_product)(rows, inner, columns, a, b, c);
}

void dense_gram(size_t rows, size_t columns, const double *a, double *gram) {
    Dsyrk *const dsyrk = (Dsyrk *)routine_for(rows, columns, "dsyrk_");
    if (dsyrk) {
        const int order = (int)rows, inner = (int)columns;
        dsyrk("U", "T", &order, &inner, &(double){1}, a, &inner, &(double){0}, gram, &order, 1, 1);
        lapack_end();
    }
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j <= i; j++)
            gram[j * rows + i] = gram[i * rows + j] =
                dsyrk ? gram[i * rows + j] : dense_dot(columns, a + i * columns, a + j * columns);
}

size_t dense_factor(size_t size, double *matrix) {
    Dpotrf *const dpotrf = (Dpotrf *)routine_for(size, size, "dpotrf_");
    if (dpotrf) {
        const int order = (int)size;
        int failed = 0; /* the row, from 1 */
        dpotrf("U", &order, matrix, &order, &failed, 1);
        lapack_end();
        /* OpenBLAS lets a NaN pass. */
        size_t done = 0;
        while (done < (failed ? (size_t)failed - 1 : size) && matrix[done * size + done] > 0) done++;
        return done;
    }
    /* Each column is copied into the upper triangle, where it is a row. */
    for (size_t k = 0; k < size; k++) {
        double *const column = matrix + k * size;
        if (!(column[k] > 0)) return k;
        column[k] = sqrt(column[k]);
        const double inverse = 1 / column[k];
        for (size_t i = k + 1; i < size; i++) column[i] = matrix[i * size + k] *= inverse;
        for (size_t i = k + 1; i < size; i++) {
            double *const row = matrix + i * size;
            const double factor = column[i];
#pragma omp simd
            for (size_t j = k + 1; j <= i; j++) row[j] -= factor * column[j];
        }
    }
    return size;
}

void dense_substitute(size_t size, size_t stride, const double *factor, Substitution way, double *x) {
    Dtrsv *const dtrsv = (Dtrsv *)routine_for(size, stride, "dtrsv_");
    if (dtrsv) {
        dtrsv("U", way == SUBSTITUTE_FORWARD ? "T" : "N", "N", &(int){(int)size}, factor, &(int){(int)stride},
              x, &(int){1}, 1, 1, 1);
        lapack_end();
    } else if (way == SUBSTITUTE_FORWARD) {
        for (size_t i = 0; i < size; i++) {
            x[i] /= factor[i * stride + i];
            for (size_t j = i + 1; j < size; j++) x[j] -= x[i] * factor[j * stride + i];
        }
    } else {
        for (size_t i = size; i-- > 0;) {
            x[i] /= factor[i * stride + i];
            for (size_t j = 0; j < i; j++) x[j] -= x[i] * factor[i * stride + j];
        }
    }
}

bool dense_solve_definite(size_t size, double *matrix, size_t columns, double *rhs) {
    if (dense_factor(size, matrix) < size) return false;
    for (double *x = rhs; x < rhs + columns * size; x += size) {
        dense_substitute(size, size, matrix, SUBSTITUTE_FORWARD, x);
        dense_substitute(size, size, matrix, SUBSTITUTE_BACK, x);
    }
    return true;
}

/* Modified Gram-Schmidt, which on so few columns is faster than dgels. */
void dense_least_squares(size_t count, size_t length, double *columns, double *weights) {
    SCOPED double *factor = SCRATCH_ROWS(double, count + 1, count);
    for (size_t i = 0; i < count; i++) {
        const double *column = columns + i * length, square = dense_dot(length, column, column);
        factor[i * count + i] = 1;
        for (size_t j = i + 1; j <= count; j++) {
            factor[j * count + i] = dense_dot(length, column, columns + j * length) / square;
            dense_add(length, -factor[j * count + i], column, columns + j * length);
        }
        weights[i] = factor[count * count + i];
    }
    dense_substitute(count, count, factor, SUBSTITUTE_BACK, weights);
}

static void turn_pair(double cosine, double sine, double *a, double *b) {
    const double first = *a;
    *a = cosine * first - sine * *b;
    *b = sine * first + cosine * *b;
}

/* Jacobi's method, which here beats dsyev: each turn in the plane of two axes removes their entry. */
void dense_eigen3(const double matrix[9], double values[3], double vectors[9]) {
    enum { TURNS = 3 * 8 };
    double a[3][3], axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    memcpy(a, matrix, sizeof a);
    for (size_t turn = 0; turn < TURNS; turn++) {
        const size_t p = turn % 3, q = (p + 1) % 3;
        if (fabs(a[p][q]) <= DBL_EPSILON / 4 * sqrt(fabs(a[p][p])) * sqrt(fabs(a[q][q]))) continue;
        const double angle = atan(2 * a[p][q] / (a[q][q] - a[p][p])) / 2, cosine = cos(angle),
                     sine = sin(angle);
        for (size_t k = 0; k < 3; k++) turn_pair(cosine, sine, &a[p][k], &a[q][k]);
        for (size_t k = 0; k < 3; k++) turn_pair(cosine, sine, &a[k][p], &a[k][q]);
        for (size_t k = 0; k < 3; k++) turn_pair(cosine, sine, &axes[p][k], &axes[q][k]);
    }
    size_t order[3] = {0, 1, 2};
    for (size_t pass = 0; pass < 3; pass++) {
        size_t *pair = order + pass % 2;
        const size_t first = pair[0];
        if (!(a[first][first] < a[pair[1]][pair[1]])) continue;
        pair[0] = pair[1];
        pair[1] = first;
    }
    for (size_t k = 0; k < 3; k++) {
        values[k] = dense_is_finite(9, matrix) ? a[order[k]][order[k]] : NAN;
        memcpy(vectors + 3 * k, axes[order[k]], sizeof axes[0]);
    }
}

void dense_lagrange(size_t count, const double *nodes, double x, double *weights) {
    for (size_t i = 0; i < count; i++) {
        weights[i] = 1;
        for (size_t j = 0; j < count; j++)
            if (j != i) weights[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
}
