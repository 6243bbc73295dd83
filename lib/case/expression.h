/* Arithmetic as written in a case: + - * / ^ (or **), parentheses, pi, deg, a few functions, and in a
 * polynomial x, y and z. The text must be plain (see words_plain). Every result is finite. */
#ifndef CASE_EXPRESSION_H
#define CASE_EXPRESSION_H

#include "base/status.h"
#include "stokes/polynomial.h"

enum { EXPRESSION_MAX_DEPTH = 100 };

Status expression_number(const char *text, double *number);
/* Leaves nothing to release on failure. */
Status expression_polynomial(const char *text, Polynomial *polynomial);

#endif
