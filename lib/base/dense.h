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

/* Cholesky's factor L takes the place of the lower triangle of a symmetric matrix, and the upper one is
 * destroyed. Returns the order of the leading block that is positive definite, whose factor is complete. */
size_t dense_factor(size_t size, double *matrix);

/* x[size] becomes L^-1 x, or L^-T x. The rows of L lie `stride` apart. */
typedef enum { SUBSTITUTE_FORWARD, SUBSTITUTE_BACK } Substitution;
void dense_substitute(size_t size, size_t stride, const double *factor, Substitution way, double *x);

/* Overwrites the [columns][size] right-hand sides with the solutions, and destroys the symmetric
 * positive definite matrix, of which the lower triangle is read. False if it is not definite. */
bool dense_solve_definite(size_t size, double *matrix, size_t columns, double *rhs);

/* weights[count] fit the last of columns[count + 1][length] by the few others, which are destroyed. */
void dense_least_squares(size_t count, size_t length, double *columns, double *weights);

/* Eigenvalues of a symmetric 3 x 3 matrix, largest first; row k of `vectors` belongs to value k. */
void dense_eigen3(const double matrix[9], double values[3], double vectors[9]);

/* weights[count] of the values at distinct nodes[count], in the polynomial through them at x. */
void dense_lagrange(size_t count, const double *nodes, double x, double *weights);

#endif
