#include "stokes/polynomial.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void polynomial_release(Polynomial *polynomial) {
    free(polynomial->terms);
    *polynomial = (Polynomial){0};
}

static int term_degree(const Term *term) {
    return term->power[0] + term->power[1] + term->power[2];
}

int polynomial_degree(const Polynomial *polynomial) {
    int degree = 0;
    for (size_t i = 0; i < polynomial->count; i++)
        if (term_degree(&polynomial->terms[i]) > degree) degree = term_degree(&polynomial->terms[i]);
    return degree;
}

/* The number of monomials that come before this one in the fixed order. */
static size_t term_rank(const Term *term) {
    const size_t degree = (size_t)term_degree(term), rest = degree - (size_t)term->power[0];
    return degree * (degree + 1) * (degree + 2) / 6 + rest * (rest + 1) / 2 + (size_t)term->power[2];
}

Polynomial polynomial_from_terms(size_t count, const Term *terms) {
    size_t ranks = 0;
    for (size_t i = 0; i < count; i++)
        if (term_rank(&terms[i]) >= ranks) ranks = term_rank(&terms[i]) + 1;
    Term *merged = NEW(Term, ranks);
    double *rounding = NEW(double, ranks);
    for (size_t i = 0; i < count; i++) {
        Term *slot = &merged[term_rank(&terms[i])];
        slot->coefficient += terms[i].coefficient;
        memcpy(slot->power, terms[i].power, sizeof slot->power);
        if (term_degree(slot) > 0) rounding[slot - merged] += 2 * DBL_EPSILON * fabs(terms[i].coefficient);
    }
    size_t kept = 0;
    for (size_t i = 0; i < ranks; i++)
        if (!isfinite(merged[i].coefficient) || fabs(merged[i].coefficient) > rounding[i])
            merged[kept++] = merged[i];
    free(rounding);
    return (Polynomial){kept, RESIZE(Term, merged, kept)};
}

static Polynomial from_scratch_terms(size_t count, Term *terms) {
    const Polynomial result = polynomial_from_terms(count, terms);
    free(terms);
    return result;
}

Polynomial polynomial_sum(const Polynomial *a, double factor, const Polynomial *b) {
    Term *terms = SCRATCH(Term, a->count + b->count);
    for (size_t i = 0; i < a->count; i++) terms[i] = a->terms[i];
    for (size_t i = 0; i < b->count; i++) {
        terms[a->count + i] = b->terms[i];
        terms[a->count + i].coefficient *= factor;
    }
    return from_scratch_terms(a->count + b->count, terms);
}

Polynomial polynomial_product(const Polynomial *a, const Polynomial *b) {
    Term *terms = SCRATCH(Term, a->count * b->count);
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count; j++) {
            Term *term = &terms[i * b->count + j];
            *term = a->terms[i];
            term->coefficient *= b->terms[j].coefficient;
            for (size_t axis = 0; axis < 3; axis++) term->power[axis] += b->terms[j].power[axis];
        }
    return from_scratch_terms(a->count * b->count, terms);
}

Polynomial polynomial_derivative(const Polynomial *polynomial, size_t axis) {
    Term *terms = SCRATCH(Term, polynomial->count);
    size_t count = 0;
    for (size_t i = 0; i < polynomial->count; i++) {
        Term term = polynomial->terms[i];
        if (term.power[axis] == 0) continue;
        term.coefficient *= term.power[axis]--;
        terms[count++] = term;
    }
    return from_scratch_terms(count, terms);
}

static char *format_term(const Term *term, bool first, int digits) {
    const bool bare = fabs(term->coefficient) == 1 && term_degree(term) > 0;
    const char *sign = term->coefficient < 0 ? (first ? "-" : " - ") : (first ? "" : " + ");
    char *text =
        bare ? memory_format("%s", sign) : memory_format("%s%.*g", sign, digits, fabs(term->coefficient));
    const char *times = bare ? "" : "*";
    for (size_t axis = 0; axis < 3; axis++) {
        if (term->power[axis] == 0) continue;
        char *longer = term->power[axis] == 1
                           ? memory_format("%s%s%c", text, times, "xyz"[axis])
                           : memory_format("%s%s%c^%d", text, times, "xyz"[axis], term -> power[axis]);
        free(text);
        text = longer;
        times = "*";
    }
    return text;
}

char *polynomial_format(const Polynomial *polynomial, int digits) {
    char *text = memory_format("%s", polynomial->count == 0 ? "0" : "");
    for (size_t i = 0; i < polynomial->count; i++) {
        char *term = format_term(&polynomial->terms[i], i == 0, digits);
        char *longer = memory_format("%s%s", text, term);
        FREE(term, text);
        text = longer;
    }
    return text;
}

/* Points go in blocks, so that a term's running product stays in the first cache. */
enum { BLOCK = 256 };

static void accumulate_term(const Term *term, double factor, size_t size, size_t stride, const double *points,
                            double *restrict values) {
    const double coefficient = factor * term->coefficient;
    /* The first factor is read in place, so that a linear term takes a single pass. */
    double product[BLOCK];
    const double *monomial = NULL;
    for (size_t axis = 0; axis < 3; axis++) {
        const double *coordinate = points + axis * stride;
        for (int power = 0; power < term->power[axis]; power++) {
            if (monomial) {
#pragma omp simd
                for (size_t i = 0; i < size; i++) product[i] = monomial[i] * coordinate[i];
            }
            monomial = monomial ? product : coordinate;
        }
    }
    if (monomial) {
#pragma omp simd
        for (size_t i = 0; i < size; i++) values[i] += coefficient * monomial[i];
    } else {
#pragma omp simd
        for (size_t i = 0; i < size; i++) values[i] += coefficient;
    }
}

void polynomial_accumulate(const Polynomial *polynomial, double factor, size_t count, const double *points,
                           double *values) {
    for (size_t start = 0; start < count; start += BLOCK) {
        const size_t size = count - start < BLOCK ? count - start : BLOCK;
        for (size_t i = 0; i < polynomial->count; i++)
            accumulate_term(&polynomial->terms[i], factor, size, count, points + start, values + start);
    }
}
