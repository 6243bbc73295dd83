/* Polynomials in x, y and z. */
#ifndef STOKES_POLYNOMIAL_H
#define STOKES_POLYNOMIAL_H

#include <stddef.h>

enum { POLYNOMIAL_MAX_DEGREE = 16 };

typedef struct {
    double coefficient;
    int power[3];
} Term;

/* Owns its terms. All zeros is the zero polynomial. The functions that return one make it anew, with
 * like terms merged, those that cancel to rounding dropped, and the rest in a fixed order: by degree,
 * then x before y before z. */
typedef struct {
    size_t count;
    Term *terms;
} Polynomial;

void polynomial_release(Polynomial *polynomial);

/* The sum of terms[count], in any order. */
Polynomial polynomial_from_terms(size_t count, const Term *terms);
/* a + factor b */
Polynomial polynomial_sum(const Polynomial *a, double factor, const Polynomial *b);
Polynomial polynomial_product(const Polynomial *a, const Polynomial *b);
/* The derivative along axis 0, 1 or 2. */
Polynomial polynomial_derivative(const Polynomial *polynomial, size_t axis);

/* The highest total degree; 0 for a constant. */
int polynomial_degree(const Polynomial *polynomial);

/* A new string such as "1 - 0.5*x*y^2", with this many significant digits. */
char *polynomial_format(const Polynomial *polynomial, int digits);

/* values[count] += factor * polynomial(points[3][count]) */
void polynomial_accumulate(const Polynomial *polynomial, double factor, size_t count, const double *points,
                           double *values);

#endif
