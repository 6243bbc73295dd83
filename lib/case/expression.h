/* Arithmetic as written in a case: + - * / ^ (or **), parentheses, pi, deg, the functions of stokes/formula.h
 * and, where they are allowed, x, y, z and units. The text must be plain (see words_plain). Every number is
 * finite, and in SI. */
#ifndef CASE_EXPRESSION_H
#define CASE_EXPRESSION_H

#include "case/units.h"
#include "stokes/formula.h"

enum { EXPRESSION_MAX_DEPTH = 100 };

/* `measure` is NULL where no unit is allowed. A formula needs releasing only after a success. */
Status expression_number(const char *text, double *number, Measure *measure);
Status expression_formula(const char *text, Formula *formula, Measure *measure);

/* A unit on its own, as it was typed in a heading: "mN/m" or "1e-6 m". */
Status expression_read_unit(const char *typed, double *factor, Measure *measure);

/* Fails if a unit was written, and is not of the dimension of `unit`, such as "N/m". NULL stands for none. */
Status expression_check_unit(Measure measure, const char *unit);
Measure expression_unit(const char *unit);

#endif
