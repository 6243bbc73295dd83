/* Polynomials in x, y and z. */
#ifndef STOKES_POLYNOMIAL_H
#define STOKES_POLYNOMIAL_H

#include <stddef.h>

typedef struct {
    double coefficient;
    int power[3];
} Term;

/* Owns its terms. All zeros is the zero polynomial. */
typedef struct {
    size_t count;
    Term *terms;
} Polynomial;

void polynomial_release(Polynomial *polynomial);

/* A new polynomial: the derivative along axis 0, 1 or 2. */
Polynomial polynomial_derivative(const Polynomial *polynomial, size_t axis);

/* values[count] += factor * polynomial(points[3][count]) */
void polynomial_accumulate(const Polynomial *polynomial, double factor, size_t count, const double *points,
                           double *values);

#endif
