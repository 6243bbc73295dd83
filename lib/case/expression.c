#include "case/expression.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "case/numeral.h"
#include "case/words.h"

/* What a unit could belong to, if one came next. */
typedef enum { AFTER_NOTHING, AFTER_NUMBER, AFTER_UNIT } Antecedent;

/* Each parse_ function below appends one operand to the formula, with its constants worked out, and sets its
 * measure. */
typedef struct {
    const char *text, *at;
    int depth;
    bool variables, units;
    bool lone_units; /* a unit needs no number, as in a heading */
    Antecedent antecedent;
    Formula formula;
} Parser;

typedef Status Parse(Parser *parser, Measure *measure);

static Status emit(Parser *parser, Instruction instruction) {
    Formula *formula = &parser->formula;
    formula->code = memory_grow(formula->code, formula->count, sizeof instruction);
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
    return words_take(&parser->at, token);
}

/* Parses the next operand, and joins it to the last. */
static Status combine(Parser *parser, Parse *parse_operand, Operation operation, Measure *left) {
    Measure right = {0};
    TRY(parse_operand(parser, &right));
    if (operation == OP_POWER) return emit_power(parser, left, right);
    const bool product = operation == OP_MULTIPLY || operation == OP_DIVIDE;
    if (!product && ends_in_numbers(parser, 2) && !left->has_unit && right.has_unit &&
        !measures_agree(right, (Measure){0}))
        report_warning(
            "in '%.60s' the unit belongs to one number, and the other is in SI; give each its unit",
            parser->text);
    if (product)
        *left = measure_product(*left, right, operation == OP_MULTIPLY ? 1 : -1);
    else
        TRY(measure_sum(*left, right, left));
    return emit_arithmetic(parser, operation);
}

static size_t name_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_') length++;
    return length;
}

/* The length of the unit's name that starts the text, or 0. A flattened power may follow, as in "cm3". */
static size_t unit_length(const char *text, double *factor, Measure *measure) {
    const size_t length = strspn(text, LOWER_CASE), rest = name_length(text + length);
    const bool whole = rest == 0 || (rest == 1 && (text[length] == '2' || text[length] == '3'));
    return whole && unit_find(text, length, factor, measure) ? length : 0;
}

static bool starts_with_unit(const char *text) {
    return unit_length(text, &(double){0}, &(Measure){0}) > 0;
}

/* Takes the flattened power after a unit, as in "m2 s-1", or is 1. "5 um-2 nm" and "5 um-2*x" are
 * differences. */
static int take_flat_power(const char **at, Measure unit) {
    const char *digit = *at;
    if (isdigit((unsigned char)*digit)) return *(*at)++ - '0';
    if (!words_take(&digit, "-") || !isdigit((unsigned char)*digit) || name_length(digit) > 1) return 1;
    const char *next = digit + 1 + strspn(digit + 1, " ");
    if (*next == '.' || words_take(&next, DOT_SIGN)) next += *next == '.';
    Measure following = {0};
    const bool factor = unit_length(next, &(double){0}, &following) > 0 && !measures_agree(following, unit);
    if (!factor && *next && !strchr(")+-", *next)) return 1;
    *at = digit + 1;
    return '0' - *digit;
}

/* In z/L or 2*h the letter is a name that the case never gave. It is a unit beside a number, in a product of
 * units, or where it is unlikely to be a name, as in 10/s and 50*um. */
static bool has_its_number(const Parser *parser, const char *name, size_t length) {
    const char *text = parser->text, *start = name;
    while (start > text && (start[-1] == '(' || start[-1] == ' ')) start--;
    const bool over = words_follows(text, start, "/"), symbol = length == 1 && strchr("lhg", *name);
    const bool times = words_follows(text, start, "*") || words_follows(text, start, TIMES_SIGN) ||
                       words_follows(text, start, DOT_SIGN);
    if (over || times) {
        if (parser->variables && symbol)
            return parser->antecedent == AFTER_UNIT && *name == 'h' && start - text > 1 &&
                   isalpha((unsigned char)start[-2]);
        const bool plausible = length > 1 || (parser->variables ? over && *name == 's' : !symbol);
        return parser->antecedent == AFTER_UNIT || (parser->antecedent == AFTER_NUMBER && plausible);
    }
    if (start == text || memchr(start, '(', (size_t)(name - start)) || strchr("+-^", start[-1])) return false;
    if (parser->variables && symbol) return parser->antecedent != AFTER_NOTHING && start < name;
    return parser->antecedent != AFTER_NOTHING || start[-1] == ')';
}

static Status parse_unit(Parser *parser, Measure *measure) {
    const char *name = parser->at;
    double factor = 0;
    const size_t length = unit_length(name, &factor, measure);
    if (!parser->lone_units && !has_its_number(parser, name, length))
        return FAIL(STATUS_BAD_INPUT,
                    "'%.*s' is a name that the case never gave; write its value in its place, or if it is a "
                    "unit, give it a number, as in (1 %.*s)",
                    (int)length, name, (int)length, name);
    parser->at += length;
    const int power = take_flat_power(&parser->at, *measure);
    if (power <= 0 && parser->variables)
        return FAIL(STATUS_BAD_INPUT,
                    "'%.*s' may be a power or a difference; write ^ before a power, or spaces around a minus",
                    (int)(parser->at - name), name);
    *measure = measure_product((Measure){0}, *measure, power);
    return emit_number(parser, pow(factor, power));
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
    if (isdigit((unsigned char)*at))
        return FAIL(STATUS_BAD_INPUT,
                    "an operator or a comma is missing before '%.20s'; a number has no spaces within it", at);
    if (isalpha((unsigned char)*at) || *at == '(' || *at == '.')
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
    if (strcmp(name, "deg") == 0 || strcmp(name, "degree") == 0 || strcmp(name, "degrees") == 0)
        return emit_number(parser, M_PI / 180);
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

    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < FUNCTION_COUNT; i++) suggestion_offer(&suggestion, FUNCTIONS[i].name);
    if (suggestion.best && accept(parser, "("))
        return FAIL(STATUS_BAD_INPUT, "unknown function '%s'; did you mean '%s'?", name, suggestion.best);
    return FAIL(STATUS_BAD_INPUT, "'%.20s' is not a number%s", name,
                parser->units ? ", nor a unit that is known here" : "");
}

static Status parse_atom(Parser *parser, Measure *measure) {
    if (accept(parser, "(")) return parse_group(parser, measure);
    *measure = (Measure){.open = true};
    double number = 0;
    const char *start = parser->at;
    TRY(numeral_read(parser->text, &parser->at, &number));
    if (parser->at > start) return emit_number(parser, number);
    if (parser->units && starts_with_unit(start)) return parse_unit(parser, measure);

    const size_t length = name_length(start);
    if (!*start) return FAIL(STATUS_BAD_INPUT, "a number is missing");
    if (length == 0) return FAIL(STATUS_BAD_INPUT, "a number is missing before '%.20s'", start);
    SCOPED char *name = memory_format("%.*s", (int)length, start);
    parser->at += length;
    return parse_name(parser, name, measure);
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
    parser->antecedent = !ends_in_numbers(parser, 1) ? AFTER_NOTHING
                         : measure->has_unit         ? AFTER_UNIT
                                                     : AFTER_NUMBER;
    while (parser->units) {
        const char *next = parser->at + strspn(parser->at, " ");
        if (*next == '.' && measure->has_unit) next++;
        if (strncmp(next, "1/", 2) == 0 && starts_with_unit(next + 2)) {
            parser->at = next + 1;
            parser->antecedent = AFTER_UNIT;
        }
        if (!starts_with_unit(next) && strncmp(next, "deg", 3) != 0) break;
        parser->at = next;
        TRY(combine(parser, parse_factor, OP_MULTIPLY, measure));
        parser->antecedent = AFTER_UNIT;
    }
    return STATUS_OK;
}

static Status parse_product(Parser *parser, Measure *measure) {
    TRY(parse_quantity(parser, measure));
    for (;;) {
        const bool times = accept(parser, "*") || accept(parser, TIMES_SIGN) || accept(parser, DOT_SIGN);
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

static Status parse(Parser parser, Formula *formula, Measure *measure) {
    parser.at = parser.text;
    parser.units = measure != NULL;
    Status status = parse_sum(&parser, measure ? measure : &(Measure){0});
    if (status == STATUS_OK && *parser.at) status = unexpected(&parser);
    if (status != STATUS_OK) free(parser.formula.code);
    *formula = status == STATUS_OK ? parser.formula : (Formula){0};
    return status;
}

static Status parse_constant(Parser parser, double *number, Measure *measure) {
    Formula formula;
    TRY(parse(parser, &formula, measure));
    *number = formula.code->number;
    free(formula.code);
    return STATUS_OK;
}

Status expression_formula(const char *text, Formula *formula, Measure *measure) {
    return parse((Parser){.text = text, .variables = true}, formula, measure);
}

Status expression_number(const char *text, double *number, Measure *measure) {
    /* Tables hold millions of bare numbers, which need none of the algebra. */
    const char *digits = text + (*text == '-'), *end = digits;
    TRY(numeral_read(text, &end, number));
    if (end == digits || *end || !isfinite(*number))
        return parse_constant((Parser){.text = text}, number, measure);
    if (*text == '-' && *number != 0) *number = -*number;
    if (measure) *measure = (Measure){.open = true};
    return STATUS_OK;
}

Status expression_read_unit(const char *typed, double *factor, Measure *measure) {
    SCOPED char *plain = words_plain(typed);
    /* A degree sign comes with the times sign that its number needs. */
    const char *text = plain + (strcmp(plain, "*deg") == 0);
    TRY(parse_constant((Parser){.text = text, .lone_units = true}, factor, measure));
    return *factor > 0 ? unit_check_case(typed) : FAIL(STATUS_BAD_INPUT, "it is no unit");
}

Measure expression_unit(const char *unit) {
    Measure measure = {0};
    expression_read_unit(unit ? unit : "1", &(double){0}, &measure);
    return measure;
}

Status expression_check_unit(Measure measure, const char *unit) {
    if (!measure.has_unit || measures_agree(measure, expression_unit(unit))) return STATUS_OK;
    if (measures_agree(measure, expression_unit("St")) &&
        measures_agree(expression_unit(unit), expression_unit("Pa s")))
        return FAIL(STATUS_BAD_INPUT,
                    "that is a kinematic viscosity; multiply it by the density, as in 100 cSt * 970 kg/m^3");
    char words[MEASURE_WORDS];
    return FAIL(STATUS_BAD_INPUT, "its unit has the wrong dimension: %s, where %s is needed",
                measure_format(measure, words), unit ? unit : "a pure number");
}
