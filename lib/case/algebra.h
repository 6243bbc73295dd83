/* A formula as a polynomial, and as text. */
#ifndef CASE_ALGEBRA_H
#define CASE_ALGEBRA_H

#include "base/status.h"
#include "stokes/formula.h"
#include "stokes/polynomial.h"

/* Multiplies a formula out. False, with nothing to release, unless that gives a polynomial with finite
 * coefficients and of degree up to POLYNOMIAL_MAX_DEGREE. */
bool formula_to_polynomial(const Formula *formula, Polynomial *polynomial);

/* A new string, which reads back as the same formula. */
char *formula_format(const Formula *formula);

#endif
