#include "case/expression.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "case/words.h"

/* Each parse_ function below appends one operand to the formula, with its constants worked out, and sets its
 * measure. */
typedef struct {
    const char *at;
    int depth;
    bool variables, units;
    Formula formula;
    size_t room;
} Parser;

typedef Status Parse(Parser *parser, Measure *measure);

static Status emit(Parser *parser, Instruction instruction) {
    Formula *formula = &parser->formula;
    if (formula->count == parser->room) {
        parser->room = 2 * parser->room + 8;
        formula->code = RESIZE(Instruction, formula->code, parser->room);
    }
    formula->code[formula->count++] = instruction;
    return isfinite(instruction.number) ? STATUS_OK : FAIL(STATUS_BAD_INPUT, "it is not a finite number");
}

static Status emit_number(Parser *parser, double number) {
    return emit(parser, (Instruction){OP_NUMBER, 0, number == 0 ? 0 : number});
}

/* Whether the last `count` operands are numbers. */
static bool ends_in_numbers(const Parser *parser, size_t count) {
    for (size_t i = 1; i <= count; i++)
        if (parser->formula.code[parser->formula.count - i].operation != OP_NUMBER) return false;
    return true;
}

static double take_number(Parser *parser) {
    return parser->formula.code[--parser->formula.count].number;
}

static Status emit_arithmetic(Parser *parser, Operation operation) {
    const bool by_zero =
        ends_in_numbers(parser, 1) && parser->formula.code[parser->formula.count - 1].number == 0;
    if (operation == OP_DIVIDE && by_zero) return FAIL(STATUS_BAD_INPUT, "it divides by zero");
    if (!ends_in_numbers(parser, 2)) return emit(parser, (Instruction){.operation = operation});
    const double b = take_number(parser), a = take_number(parser);
    if (operation == OP_ADD || operation == OP_SUBTRACT)
        return emit_number(parser, operation == OP_ADD ? a + b : a - b);
    return emit_number(parser, operation == OP_MULTIPLY ? a * b : a / b);
}

static size_t find_function(const char *name) {
    size_t index = 0;
    while (index < FUNCTION_COUNT && strcmp(name, FUNCTIONS[index].name) != 0) index++;
    return index;
}

static Status emit_call(Parser *parser, size_t function) {
    if (!ends_in_numbers(parser, 1)) return emit(parser, (Instruction){OP_CALL, function, 0});
    double values[FORMULA_ORDER + 1];
    FUNCTIONS[function].derivatives(take_number(parser), values);
    return emit_number(parser, values[0]);
}

/* For the argument of a function, or an exponent, whose result is then a bare number. */
static Status require_no_dimension(Measure *measure, const char *what) {
    char words[MEASURE_WORDS];
    if (measure->has_unit && !measure->unknown && !measures_agree(*measure, (Measure){0}))
        return FAIL(STATUS_BAD_INPUT, "%s takes a pure number, not one in %s", what,
                    measure_format(*measure, words));
    *measure = (Measure){.has_unit = measure->has_unit, .open = !measure->has_unit};
    return STATUS_OK;
}

/* The base and the exponent are the last two operands. One that varies makes exp(log(base) exponent). */
static Status emit_power(Parser *parser, Measure *base, Measure exponent) {
    TRY(require_no_dimension(&exponent, "an exponent"));
    if (ends_in_numbers(parser, 1)) {
        const double power = take_number(parser);
        *base = measure_product((Measure){.has_unit = exponent.has_unit}, *base, power);
        return ends_in_numbers(parser, 1) ? emit_number(parser, pow(take_number(parser), power))
                                          : emit(parser, (Instruction){OP_POWER, 0, power});
    }
    TRY(require_no_dimension(base, "a power that varies"));
    base->has_unit |= exponent.has_unit;
    const Formula last = formula_operand(&parser->formula, parser->formula.count),
                  aside = formula_copy(&last);
    parser->formula.count -= aside.count;
    const Status status = emit_call(parser, find_function("log"));
    for (size_t i = 0; i < aside.count; i++) emit(parser, aside.code[i]);
    free(aside.code);
    TRY(status);
    TRY(emit_arithmetic(parser, OP_MULTIPLY));
    return emit_call(parser, find_function("exp"));
}

static bool accept(Parser *parser, const char *token) {
    parser->at += strspn(parser->at, " ");
    if (strncmp(parser->at, token, strlen(token)) != 0) return false;
    parser->at += strlen(token);
    return true;
}

/* Parses the next operand, and joins it to the last. */
static Status combine(Parser *parser, Parse *parse_operand, Operation operation, Measure *left) {
    Measure right = {0};
    TRY(parse_operand(parser, &right));
    if (operation == OP_POWER) return emit_power(parser, left, right);
    if (operation == OP_MULTIPLY || operation == OP_DIVIDE)
        *left = measure_product(*left, right, operation == OP_MULTIPLY ? 1 : -1);
    else
        TRY(measure_sum(*left, right, left));
    return emit_arithmetic(parser, operation);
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

static size_t name_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_') length++;
    return length;
}

static bool starts_with_unit(const char *text) {
    char *name = memory_format("%.*s", (int)name_length(text), text);
    const bool found = unit_find(name, &(double){0}, &(Measure){0});
    free(name);
    return found;
}

static Status unexpected(const Parser *parser) {
    const char *at = parser->at;
    if (*at == ')') return FAIL(STATUS_BAD_INPUT, "a ')' has no '(' before it");
    if (starts_with_unit(at))
        return FAIL(STATUS_BAD_INPUT,
                    "'%.20s' looks like a unit; a key may have one under units = si in [fluid], and a column "
                    "in its heading",
                    at);
    if (parser->units && isalpha((unsigned char)*at) && !strchr("xyz", *at))
        return FAIL(STATUS_BAD_INPUT, "'%.20s' is no unit that is known here, or a '*' is missing before it",
                    at);
    if (isalnum((unsigned char)*at) || *at == '(' || *at == '.')
        return FAIL(STATUS_BAD_INPUT, "an operator such as '*', or a comma, is missing before '%.20s'", at);
    return FAIL(STATUS_BAD_INPUT, "'%.20s' is not part of a number", at);
}

static Parse parse_sum, parse_factor;

static Status parse_group(Parser *parser, Measure *measure) {
    TRY(parse_sum(parser, measure));
    if (accept(parser, ")")) return STATUS_OK;
    return *parser->at ? unexpected(parser) : FAIL(STATUS_BAD_INPUT, "a ')' is missing");
}

static Status parse_call(Parser *parser, size_t function, Measure *measure) {
    const char *name = FUNCTIONS[function].name;
    if (!accept(parser, "("))
        return FAIL(STATUS_BAD_INPUT, "%s needs parentheses, as in %s(0.5)", name, name);
    TRY(parse_group(parser, measure));
    const double power = strcmp(name, "sqrt") == 0   ? 0.5
                         : strcmp(name, "cbrt") == 0 ? 1.0 / 3
                         : strcmp(name, "abs") == 0  ? 1
                                                     : 0;
    if (power > 0)
        *measure = measure_product((Measure){0}, *measure, power);
    else
        TRY(require_no_dimension(measure, name));
    return emit_call(parser, function);
}

static Status parse_name(Parser *parser, const char *name, Measure *measure) {
    if (strcmp(name, "pi") == 0) return emit_number(parser, M_PI);
    if (strcmp(name, "deg") == 0) return emit_number(parser, M_PI / 180);
    if (strcmp(name, "inf") == 0 || strcmp(name, "infinity") == 0 || strcmp(name, "nan") == 0)
        return emit_number(parser, INFINITY);
    if (parser->variables && strspn(name, "xyz") == strlen(name)) {
        if (name[1]) return FAIL(STATUS_BAD_INPUT, "write '*' between the factors of '%.20s'", name);
        *measure = (Measure){.power[METRE] = 1};
        return emit(parser, (Instruction){OP_COORDINATE, (size_t)(*name - 'x'), 0});
    }
    if (parser->variables && strcmp(name, "t") == 0)
        return FAIL(STATUS_BAD_INPUT, "a formula cannot depend on t; give it a schedule");
    if (find_function(name) < FUNCTION_COUNT) return parse_call(parser, find_function(name), measure);
    double factor = 0;
    if (parser->units && unit_find(name, &factor, measure)) return emit_number(parser, factor);

    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < FUNCTION_COUNT; i++) suggestion_offer(&suggestion, FUNCTIONS[i].name);
    if (suggestion.best && accept(parser, "("))
        return FAIL(STATUS_BAD_INPUT, "unknown function '%s'; did you mean '%s'?", name, suggestion.best);
    if (parser->units && isdigit((unsigned char)name[strlen(name) - 1]))
        return FAIL(STATUS_BAD_INPUT, "'%.20s' is not a number; a power of a unit is written as in m^3",
                    name);
    return FAIL(STATUS_BAD_INPUT, "'%.20s' is not a number", name);
}

static Status parse_atom(Parser *parser, Measure *measure) {
    if (accept(parser, "(")) return parse_group(parser, measure);
    *measure = (Measure){.open = true};
    double number = 0;
    size_t length = scan_number(parser->at, &number);
    parser->at += length;
    if (length > 0) return emit_number(parser, number);

    length = name_length(parser->at);
    if (!*parser->at) return FAIL(STATUS_BAD_INPUT, "a number is missing");
    if (length == 0) return FAIL(STATUS_BAD_INPUT, "a number is missing before '%.20s'", parser->at);
    char *name = memory_format("%.*s", (int)length, parser->at);
    parser->at += length;
    const Status status = parse_name(parser, name, measure);
    free(name);
    return status;
}

/* A power binds more tightly than a sign, and groups to the right. */
static Status parse_signed_power(Parser *parser, Measure *measure) {
    if (accept(parser, "+")) return parse_factor(parser, measure);
    if (accept(parser, "-")) {
        TRY(emit_number(parser, 0));
        TRY(parse_factor(parser, measure));
        return emit_arithmetic(parser, OP_SUBTRACT);
    }
    TRY(parse_atom(parser, measure));
    return accept(parser, "^") || accept(parser, "**") ? combine(parser, parse_factor, OP_POWER, measure)
                                                       : STATUS_OK;
}

/* Every recursion passes through here. */
static Status parse_factor(Parser *parser, Measure *measure) {
    if (parser->depth > EXPRESSION_MAX_DEPTH)
        return FAIL(STATUS_BAD_INPUT, "it is nested deeper than the limit of %d", EXPRESSION_MAX_DEPTH);
    parser->depth++;
    const Status status = parse_signed_power(parser, measure);
    parser->depth--;
    return status;
}

/* A factor and its units, as in "5 mPa s", "5 mPa.s" or "10 1/s". They bind more tightly than a product. */
static Status parse_quantity(Parser *parser, Measure *measure) {
    TRY(parse_factor(parser, measure));
    while (parser->units) {
        const char *next = parser->at + strspn(parser->at, " ");
        if (*next == '.' && measure->has_unit) next++;
        if (strncmp(next, "1/", 2) == 0 && starts_with_unit(next + 2)) parser->at = next + 1;
        if (!starts_with_unit(next) && strncmp(next, "deg", 3) != 0) break;
        parser->at = next;
        TRY(combine(parser, parse_factor, OP_MULTIPLY, measure));
    }
    return STATUS_OK;
}

static Status parse_product(Parser *parser, Measure *measure) {
    TRY(parse_quantity(parser, measure));
    for (;;) {
        const bool times = accept(parser, "*");
        if (!times && !accept(parser, "/")) return STATUS_OK;
        TRY(combine(parser, parse_quantity, times ? OP_MULTIPLY : OP_DIVIDE, measure));
    }
}

static Status parse_sum(Parser *parser, Measure *measure) {
    TRY(parse_product(parser, measure));
    for (;;) {
        const bool plus = accept(parser, "+");
        if (!plus && !accept(parser, "-")) return STATUS_OK;
        TRY(combine(parser, parse_product, plus ? OP_ADD : OP_SUBTRACT, measure));
    }
}

static Status parse(const char *text, bool variables, Formula *formula, Measure *measure) {
    Parser parser = {.at = text, .variables = variables, .units = measure != NULL};
    Status status = parse_sum(&parser, measure ? measure : &(Measure){0});
    if (status == STATUS_OK && *parser.at) status = unexpected(&parser);
    if (status != STATUS_OK) free(parser.formula.code);
    *formula = status == STATUS_OK ? parser.formula : (Formula){0};
    return status;
}

Status expression_formula(const char *text, Formula *formula, Measure *measure) {
    return parse(text, true, formula, measure);
}

Status expression_number(const char *text, double *number, Measure *measure) {
    /* Tables hold millions of bare numbers, which need none of the algebra. */
    const char *digits = text + (*text == '-');
    const size_t length = scan_number(digits, number);
    if (length > 0 && !digits[length] && isfinite(*number)) {
        if (*text == '-' && *number != 0) *number = -*number;
        if (measure) *measure = (Measure){.open = true};
        return STATUS_OK;
    }
    Formula formula;
    TRY(parse(text, false, &formula, measure));
    *number = formula.code->number;
    free(formula.code);
    return STATUS_OK;
}

Measure expression_unit(const char *unit) {
    Measure measure = {0};
    char *plain = words_plain(unit ? unit : "1");
    expression_number(plain, &(double){0}, &measure);
    free(plain);
    return measure;
}

Status expression_check_unit(Measure measure, const char *unit) {
    if (!measure.has_unit || measures_agree(measure, expression_unit(unit))) return STATUS_OK;
    char words[MEASURE_WORDS];
    return FAIL(STATUS_BAD_INPUT, "its unit has the wrong dimension: %s, where %s is needed",
                measure_format(measure, words), unit ? unit : "a pure number");
}
