#include "base/dense.h"
#include "base/multiply.h"
#include "base/resources.h"

#include <cblas.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <omp.h>
#include <string.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) ||                     \
    defined(__ASSOCIATIVE_MATH__)
#error "-Ofast and -ffast-math let a NaN pass for a number, and so a failed run for a good one: use -O3"
#endif

/* LAPACK, with Fortran's hidden string lengths. */
void dposv_(const char *triangle, const int *size, const int *columns, double *matrix, const int *stride,
            double *rhs, const int *side_stride, int *info, size_t triangle_length);

/* OpenBLAS takes only matrices of this order or more, as in the fit of a shape, and only shgeom is linked
 * with it. A solve does without: its rounding depends on the processor, which would part the ranks of a run;
 * some of its builds are not safe in threads, or bring a second OpenMP; and loading it takes as long as the
 * rest of a tool's start. It spins for ever if it cannot have its buffer. */
#pragma weak cblas_dgemm
#pragma weak dposv_
enum { LARGE_ORDER = 64 };
static const double BLAS_BUFFER_BYTES = 2e8;

static bool suits_blas(size_t order, size_t columns) {
    return cblas_dgemm && dposv_ && order >= LARGE_ORDER && order < INT_MAX && columns < INT_MAX &&
           !omp_in_parallel() && resources_address_room() > BLAS_BUFFER_BYTES;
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
    if (suits_blas(rows, columns)) {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (blasint)rows, (blasint)rows, (blasint)columns,
                    1, a, (blasint)columns, a, (blasint)columns, 0, gram, (blasint)rows);
        return;
    }
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j <= i; j++)
            gram[i * rows + j] = gram[j * rows + i] = dense_dot(columns, a + i * columns, a + j * columns);
}

/* Cholesky's L, in place of the lower triangle. */
static bool factorize(size_t size, double *matrix) {
    for (size_t i = 0; i < size; i++) {
        double *row = matrix + i * size;
        for (size_t j = 0; j < i; j++)
            row[j] = (row[j] - dense_dot(j, row, matrix + j * size)) / matrix[j * size + j];
        const double square = row[i] - dense_dot(i, row, row);
        if (!(square > 0)) return false;
        row[i] = sqrt(square);
    }
    return true;
}

bool dense_solve_definite(size_t size, double *matrix, size_t columns, double *rhs) {
    if (suits_blas(size, columns)) {
        const int order = (int)size, rhs_count = (int)columns;
        int info = 0;
        dposv_("U", &order, &rhs_count, matrix, &order, rhs, &order, &info, 1);
        return info == 0;
    }
    if (!factorize(size, matrix)) return false;
    for (double *x = rhs; x < rhs + columns * size; x += size) {
        for (size_t i = 0; i < size; i++)
            x[i] = (x[i] - dense_dot(i, matrix + i * size, x)) / matrix[i * size + i];
        for (size_t i = size; i-- > 0;) {
            x[i] /= matrix[i * size + i];
            dense_add(i, -x[i], matrix + i * size, x);
        }
    }
    return true;
}

static void turn_pair(double cosine, double sine, double *a, double *b) {
    const double first = *a;
    *a = cosine * first - sine * *b;
    *b = sine * first + cosine * *b;
}

/* Jacobi's method: each turn in the plane of two axes removes the entry between them. */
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
