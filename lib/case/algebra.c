#include "case/algebra.h"

#include "base/memory.h"

static Polynomial constant(double value) {
    return polynomial_from_terms(1, &(Term){.coefficient = value});
}

static double constant_value(const Polynomial *polynomial) {
    return polynomial->count > 0 ? polynomial->terms[0].coefficient : 0;
}

static bool replace(Polynomial *target, Polynomial value) {
    polynomial_release(target);
    *target = value;
    for (size_t i = 0; i < value.count; i++)
        if (!isfinite(value.terms[i].coefficient)) return false;
    return true;
}

static bool multiply(Polynomial *left, const Polynomial *right) {
    return polynomial_degree(left) + polynomial_degree(right) <= POLYNOMIAL_MAX_DEGREE &&
           replace(left, polynomial_product(left, right));
}

static bool divide(Polynomial *left, const Polynomial *right) {
    if (polynomial_degree(right) > 0 || right->count == 0) return false;
    for (size_t i = 0; i < left->count; i++) left->terms[i].coefficient /= constant_value(right);
    return replace(left, polynomial_from_terms(left->count, left->terms));
}

static bool raise_to(Polynomial *base, double power) {
    if (polynomial_degree(base) == 0) return replace(base, constant(pow(constant_value(base), power)));
    if (power < 0 || power != floor(power) || power > POLYNOMIAL_MAX_DEGREE) return false;
    Polynomial factor = *base;
    *base = constant(1);
    bool sound = true;
    for (int i = 0; i < power && sound; i++) sound = multiply(base, &factor);
    polynomial_release(&factor);
    return sound;
}

/* Leaves the result in the first of its operands, or in the place for one. */
static bool carry_out(const Instruction *at, Polynomial *operands) {
    Term term = {.coefficient = 1};
    double values[FORMULA_ORDER + 1];
    switch (at->operation) {
    case OP_NUMBER:
        return replace(operands, constant(at->number));
    case OP_COORDINATE:
        term.power[at->index] = 1;
        return replace(operands, polynomial_from_terms(1, &term));
    case OP_POWER:
        return raise_to(operands, at->number);
    case OP_CALL:
        FUNCTIONS[at->index].derivatives(constant_value(operands), values);
        return polynomial_degree(operands) == 0 && replace(operands, constant(values[0]));
    case OP_MULTIPLY:
        return multiply(operands, operands + 1);
    case OP_DIVIDE:
        return divide(operands, operands + 1);
    default:
        return replace(operands, polynomial_sum(operands, at->operation == OP_ADD ? 1 : -1, operands + 1));
    }
}

bool formula_to_polynomial(const Formula *formula, Polynomial *polynomial) {
    SCOPED Polynomial *stack = NEW(Polynomial, formula->count);
    bool sound = true;
    for (size_t i = 0, depth = 0; i < formula->count && sound; i++) {
        depth -= operand_count(formula->code[i].operation);
        sound = carry_out(&formula->code[i], stack + depth++);
    }
    *polynomial = sound ? stack[0] : (Polynomial){0};
    for (size_t i = sound ? 1 : 0; i < formula->count; i++) polynomial_release(&stack[i]);
    return sound;
}

/* How tightly the outermost operation of a text binds. */
typedef enum { BINDS_AS_SUM, BINDS_AS_PRODUCT, BINDS_AS_POWER, BINDS_AS_ATOM } Binding;

typedef struct {
    char *text;
    Binding binding;
} Phrase;

/* Uses up the phrase. */
static char *enclosed(Phrase phrase, Binding least) {
    if (phrase.binding >= least) return phrase.text;
    SCOPED char *bare = phrase.text;
    return memory_format("(%s)", bare);
}

static Phrase phrase_of(const Instruction *at, const Phrase *operands) {
    static const char *const SIGNS[] = {
        [OP_ADD] = " + ", [OP_SUBTRACT] = " - ", [OP_MULTIPLY] = "*", [OP_DIVIDE] = "/"};
    if (at->operation == OP_NUMBER)
        return (Phrase){memory_format("%.17g", at->number),
                        at->number < 0 ? BINDS_AS_PRODUCT : BINDS_AS_ATOM};
    if (at->operation == OP_COORDINATE) return (Phrase){memory_format("%c", "xyz"[at->index]), BINDS_AS_ATOM};
    Phrase phrase = {NULL, at->operation <= OP_SUBTRACT ? BINDS_AS_SUM : BINDS_AS_PRODUCT};
    SCOPED char *first = enclosed(operands[0], at->operation == OP_POWER ? BINDS_AS_ATOM : phrase.binding);
    if (at->operation == OP_POWER) {
        phrase = (Phrase){memory_format("%s^%.17g", first, at->number), BINDS_AS_POWER};
    } else if (at->operation == OP_CALL) {
        phrase = (Phrase){memory_format("%s(%s)", FUNCTIONS[at->index].name, first), BINDS_AS_ATOM};
    } else {
        SCOPED char *second = enclosed(operands[1], phrase.binding + 1);
        phrase.text = memory_format("%s%s%s", first, SIGNS[at->operation], second);
    }
    return phrase;
}

char *formula_format(const Formula *formula) {
    SCOPED Phrase *stack = NEW(Phrase, formula->count);
    for (size_t i = 0, depth = 0; i < formula->count; i++, depth++) {
        depth -= operand_count(formula->code[i].operation);
        stack[depth] = phrase_of(&formula->code[i], stack + depth);
    }
    return stack->text;
}
