/* The vector loop of dense_multiply. Our matrices are so small that OpenBLAS would spend its time packing
 * them. */
#ifndef BASE_MULTIPLY_H
#define BASE_MULTIPLY_H

#include "base/isa.h"
#include <stddef.h>

typedef void MatrixProduct(size_t rows, size_t inner, size_t columns, const double *a, const double *b,
                           double *c);
ISA_DECLARE(MatrixProduct, matrix_product);

/* The sum of a[i] b[i]; and y += factor x. */
typedef double VectorDot(size_t count, const double *a, const double *b);
ISA_DECLARE(VectorDot, vector_dot);
typedef void VectorAdd(size_t count, double factor, const double *x, double *y);
ISA_DECLARE(VectorAdd, vector_add);

#endif
