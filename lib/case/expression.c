#include "case/expression.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "case/words.h"

/* Each parse_ function below leaves a result that needs releasing, whether or not it fails. */
typedef struct {
    const char *at;
    int depth;
    bool variables;
} Parser;

/* So that cos(pi/2) * x is no term at all, rather than a flow with a tiny divergence. */
static double snap_to_zero(double value, double angle) {
    return fabs(value) < DBL_EPSILON * fmin(fabs(angle), 1e3) ? 0 : value;
}

static double sine(double angle) {
    return snap_to_zero(sin(angle), angle);
}

static double cosine(double angle) {
    return snap_to_zero(cos(angle), angle);
}

static const struct {
    const char *name;
    double (*apply)(double);
} FUNCTIONS[] = {{"sqrt", sqrt}, {"cbrt", cbrt},  {"exp", exp}, {"log", log},
                 {"sin", sine},  {"cos", cosine}, {"tan", tan}, {"asin", asin},
                 {"acos", acos}, {"atan", atan},  {"abs", fabs}};

static Polynomial constant(double value) {
    return polynomial_from_terms(1, &(Term){.coefficient = value});
}

static double constant_value(const Polynomial *polynomial) {
    return polynomial->count > 0 ? polynomial->terms[0].coefficient : 0;
}

static Status replace(Polynomial *target, Polynomial value) {
    polynomial_release(target);
    *target = value;
    for (size_t i = 0; i < value.count; i++)
        if (!isfinite(value.terms[i].coefficient)) return FAIL(STATUS_BAD_INPUT, "it is not a finite number");
    return STATUS_OK;
}

static Status check_degree(double degree) {
    if (degree <= POLYNOMIAL_MAX_DEGREE) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "its degree is above the limit of %d", POLYNOMIAL_MAX_DEGREE);
}

static Status multiply(Polynomial *left, const Polynomial *right) {
    TRY(check_degree(polynomial_degree(left) + polynomial_degree(right)));
    return replace(left, polynomial_product(left, right));
}

static Status divide(Polynomial *left, const Polynomial *right) {
    if (polynomial_degree(right) > 0)
        return FAIL(STATUS_BAD_INPUT, "a division by x, y or z is not a polynomial");
    if (right->count == 0) return FAIL(STATUS_BAD_INPUT, "it divides by zero");
    for (size_t i = 0; i < left->count; i++) left->terms[i].coefficient /= constant_value(right);
    return replace(left, polynomial_from_terms(left->count, left->terms));
}

static Status raise_to(Polynomial *base, const Polynomial *exponent) {
    const double power = constant_value(exponent);
    if (polynomial_degree(exponent) > 0)
        return FAIL(STATUS_BAD_INPUT, "x, y or z in an exponent is not a polynomial");
    if (polynomial_degree(base) == 0) return replace(base, constant(pow(constant_value(base), power)));
    if (power < 0 || power != floor(power))
        return FAIL(STATUS_BAD_INPUT, "the power %g is not a polynomial; use a whole number from 0", power);
    TRY(check_degree(power * polynomial_degree(base)));
    Polynomial factor = *base;
    *base = constant(1);
    Status status = STATUS_OK;
    for (int i = 0; i < power && status == STATUS_OK; i++) status = multiply(base, &factor);
    polynomial_release(&factor);
    return status;
}

static Status add(Polynomial *left, const Polynomial *right) {
    return replace(left, polynomial_sum(left, 1, right));
}

static Status subtract(Polynomial *left, const Polynomial *right) {
    return replace(left, polynomial_sum(left, -1, right));
}

static bool accept(Parser *parser, const char *token) {
    parser->at += strspn(parser->at, " ");
    if (strncmp(parser->at, token, strlen(token)) != 0) return false;
    parser->at += strlen(token);
    return true;
}

/* left = left (operation) the operand that comes next */
static Status combine(Parser *parser, Status (*parse_operand)(Parser *, Polynomial *),
                      Status (*operation)(Polynomial *, const Polynomial *), Polynomial *left) {
    Polynomial right = {0};
    Status status = parse_operand(parser, &right);
    if (status == STATUS_OK) status = operation(left, &right);
    polynomial_release(&right);
    return status;
}

/* Reads an unsigned decimal, with e or Fortran's d before its exponent. Returns its length, or 0. */
static size_t scan_number(const char *text, double *number) {
    static const char DIGITS[] = "0123456789";
    size_t length = strspn(text, DIGITS);
    if (text[length] == '.') length += 1 + strspn(text + length + 1, DIGITS);
    if (length == 0 || (length == 1 && *text == '.')) return 0;
    const size_t mantissa = length;
    if (text[length] == 'e' || text[length] == 'd') {
        const size_t start = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');
        if (isdigit((unsigned char)text[start])) length = start + strspn(text + start, DIGITS);
    }
    char *copy = memcpy(RESIZE(char, NULL, length + 1), text, length);
    copy[mantissa] = 'e';
    copy[length] = '\0';
    *number = strtod(copy, NULL);
    free(copy);
    return length;
}

static Status unexpected(const Parser *parser) {
    const char *at = parser->at;
    if (*at == ')') return FAIL(STATUS_BAD_INPUT, "a ')' has no '(' before it");
    if (isalnum((unsigned char)*at) || *at == '(' || *at == '.')
        return FAIL(STATUS_BAD_INPUT, "an operator such as '*', or a comma, is missing before '%.20s'", at);
    return FAIL(STATUS_BAD_INPUT, "'%.20s' is not part of a number", at);
}

static Status parse_sum(Parser *parser, Polynomial *result);

static Status parse_group(Parser *parser, Polynomial *result) {
    TRY(parse_sum(parser, result));
    if (accept(parser, ")")) return STATUS_OK;
    return *parser->at ? unexpected(parser) : FAIL(STATUS_BAD_INPUT, "a ')' is missing");
}

static Status parse_call(Parser *parser, size_t function, Polynomial *result) {
    const char *name = FUNCTIONS[function].name;
    if (!accept(parser, "("))
        return FAIL(STATUS_BAD_INPUT, "%s needs parentheses, as in %s(0.5)", name, name);
    TRY(parse_group(parser, result));
    if (polynomial_degree(result) > 0)
        return FAIL(STATUS_BAD_INPUT, "%s of x, y or z is not a polynomial", name);
    return replace(result, constant(FUNCTIONS[function].apply(constant_value(result))));
}

static Status parse_name(Parser *parser, const char *name, Polynomial *result) {
    if (strcmp(name, "pi") == 0) return replace(result, constant(M_PI));
    if (strcmp(name, "deg") == 0) return replace(result, constant(M_PI / 180));
    if (strcmp(name, "inf") == 0 || strcmp(name, "infinity") == 0 || strcmp(name, "nan") == 0)
        return replace(result, constant(INFINITY));
    if (parser->variables && strspn(name, "xyz") == strlen(name)) {
        if (name[1]) return FAIL(STATUS_BAD_INPUT, "write '*' between the factors of '%.20s'", name);
        Term term = {.coefficient = 1};
        term.power[*name - 'x'] = 1;
        return replace(result, polynomial_from_terms(1, &term));
    }
    if (parser->variables && strcmp(name, "t") == 0)
        return FAIL(STATUS_BAD_INPUT, "a velocity cannot depend on t; give the flow a schedule");
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        if (strcmp(name, FUNCTIONS[i].name) == 0) return parse_call(parser, i, result);
        suggestion_offer(&suggestion, FUNCTIONS[i].name);
    }
    if (suggestion.best && accept(parser, "("))
        return FAIL(STATUS_BAD_INPUT, "unknown function '%s'; did you mean '%s'?", name, suggestion.best);
    return FAIL(STATUS_BAD_INPUT, "'%.20s' is not a number", name);
}

static Status parse_atom(Parser *parser, Polynomial *result) {
    if (accept(parser, "(")) return parse_group(parser, result);
    double number = 0;
    size_t length = scan_number(parser->at, &number);
    parser->at += length;
    if (length > 0) return replace(result, constant(number));
    while (isalnum((unsigned char)parser->at[length]) || parser->at[length] == '_') length++;
    if (!*parser->at) return FAIL(STATUS_BAD_INPUT, "a number is missing");
    if (length == 0) return FAIL(STATUS_BAD_INPUT, "a number is missing before '%.20s'", parser->at);
    char *name = memory_format("%.*s", (int)length, parser->at);
    parser->at += length;
    const Status status = parse_name(parser, name, result);
    free(name);
    return status;
}

static Status parse_factor(Parser *parser, Polynomial *result);

/* A power binds more tightly than a sign, and groups to the right. */
static Status parse_signed_power(Parser *parser, Polynomial *result) {
    if (accept(parser, "+")) return parse_factor(parser, result);
    if (accept(parser, "-")) return combine(parser, parse_factor, subtract, result);
    TRY(parse_atom(parser, result));
    if (accept(parser, "^") || accept(parser, "**")) return combine(parser, parse_factor, raise_to, result);
    return STATUS_OK;
}

/* Every recursion passes through here. */
static Status parse_factor(Parser *parser, Polynomial *result) {
    if (parser->depth > EXPRESSION_MAX_DEPTH)
        return FAIL(STATUS_BAD_INPUT, "it is nested deeper than the limit of %d", EXPRESSION_MAX_DEPTH);
    parser->depth++;
    const Status status = parse_signed_power(parser, result);
    parser->depth--;
    return status;
}

static Status parse_product(Parser *parser, Polynomial *result) {
    TRY(parse_factor(parser, result));
    for (;;) {
        const bool times = accept(parser, "*");
        if (!times && !accept(parser, "/")) return STATUS_OK;
        TRY(combine(parser, parse_factor, times ? multiply : divide, result));
    }
}

static Status parse_sum(Parser *parser, Polynomial *result) {
    TRY(parse_product(parser, result));
    for (;;) {
        const bool plus = accept(parser, "+");
        if (!plus && !accept(parser, "-")) return STATUS_OK;
        TRY(combine(parser, parse_product, plus ? add : subtract, result));
    }
}

static Status parse(const char *text, bool variables, Polynomial *result) {
    Parser parser = {text, 0, variables};
    *result = (Polynomial){0};
    Status status = parse_sum(&parser, result);
    if (status == STATUS_OK && *parser.at) status = unexpected(&parser);
    if (status != STATUS_OK) polynomial_release(result);
    return status;
}

Status expression_polynomial(const char *text, Polynomial *polynomial) {
    return parse(text, true, polynomial);
}

Status expression_number(const char *text, double *number) {
    /* Tables hold millions of bare numbers, which need none of the algebra. */
    const char *digits = text + (*text == '-');
    const size_t length = scan_number(digits, number);
    if (length > 0 && !digits[length] && isfinite(*number)) {
        if (*text == '-' && *number != 0) *number = -*number;
        return STATUS_OK;
    }
    Polynomial result;
    TRY(parse(text, false, &result));
    *number = constant_value(&result);
    polynomial_release(&result);
    return STATUS_OK;
}
