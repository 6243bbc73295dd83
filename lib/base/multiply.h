/* The vector loop of dense_multiply. Our matrices are so small that OpenBLAS would spend its time packing
 * them. */
#ifndef BASE_MULTIPLY_H
#define BASE_MULTIPLY_H

#include "base/isa.h"
#include <stddef.h>

typedef void MatrixProduct(size_t rows, size_t inner, size_t columns, const double *a, const double *b,
                           double *c);
ISA_DECLARE(MatrixProduct, matrix_product);

#endif
