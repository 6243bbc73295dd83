#include "base/dense.h"
#include "base/multiply.h"

#include <cblas.h>
#include <math.h>

/* LAPACK, with Fortran's hidden string lengths. */
void dposv_(const char *triangle, const int *size, const int *columns, double *matrix, const int *stride,
            double *rhs, const int *side_stride, int *info, size_t triangle_length);
void dsyev_(const char *job, const char *triangle, const int *size, double *matrix, const int *stride,
            double *values, double *work, const int *work_size, int *info, size_t job_length,
            size_t triangle_length);

double dense_dot(size_t count, const double *a, const double *b) {
    return cblas_ddot((blasint)count, a, 1, b, 1);
}

double dense_norm(size_t count, const double *a) {
    return cblas_dnrm2((blasint)count, a, 1);
}

void dense_add(size_t count, double factor, const double *x, double *y) {
    cblas_daxpy((blasint)count, factor, x, 1, y, 1);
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
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (blasint)rows, (blasint)rows, (blasint)columns, 1, a,
                (blasint)columns, a, (blasint)columns, 0, gram, (blasint)rows);
}

bool dense_solve_definite(size_t size, double *matrix, size_t columns, double *rhs) {
    const int order = (int)size, side_count = (int)columns;
    int info = 0;
    dposv_("U", &order, &side_count, matrix, &order, rhs, &order, &info, 1);
    return info == 0;
}

void dense_eigen3(const double matrix[9], double values[3], double vectors[9]) {
    enum { WORK = 128 };
    const int order = 3, work_size = WORK;
    double work[WORK];
    int info = 0;
    /* LAPACK sorts upwards. */
    for (size_t i = 0; i < 9; i++) vectors[i] = -matrix[i];
    dsyev_("V", "U", &order, vectors, &order, values, work, &work_size, &info, 1, 1);
    for (size_t k = 0; k < 3; k++) values[k] = info == 0 ? -values[k] : NAN;
}

void dense_lagrange(size_t count, const double *nodes, double x, double *weights) {
    for (size_t i = 0; i < count; i++) {
        weights[i] = 1;
        for (size_t j = 0; j < count; j++)
            if (j != i) weights[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
}
