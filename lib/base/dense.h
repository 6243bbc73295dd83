/* Dense vectors and matrices. Any thread may call these. Matrices are row-major. */
#ifndef BASE_DENSE_H
#define BASE_DENSE_H

#include <stdbool.h>
#include <stddef.h>

double dense_dot(size_t count, const double *a, const double *b);
double dense_norm(size_t count, const double *a);
/* y += factor x */
void dense_add(size_t count, double factor, const double *x, double *y);
void dense_scale(size_t count, double factor, double *x);
bool dense_is_finite(size_t count, const double *a);

/* c[rows][columns] = a[rows][inner] b[inner][columns] */
void dense_multiply(size_t rows, size_t inner, size_t columns, const double *a, const double *b, double *c);

/* gram[rows][rows] = a a^T, for a[rows][columns] */
void dense_gram(size_t rows, size_t columns, const double *a, double *gram);

/* Overwrites the [columns][size] right-hand sides with the solutions, and destroys the symmetric
 * positive definite matrix, of which the lower triangle is read. False if it is not definite. */
bool dense_solve_definite(size_t size, double *matrix, size_t columns, double *rhs);

/* Eigenvalues of a symmetric 3 x 3 matrix, largest first; row k of `vectors` belongs to value k. */
void dense_eigen3(const double matrix[9], double values[3], double vectors[9]);

/* weights[count] of the values at distinct nodes[count], in the polynomial through them at x. */
void dense_lagrange(size_t count, const double *nodes, double x, double *weights);

#endif
