#include "case/value.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "case/algebra.h"
#include "case/expression.h"
#include "case/words.h"

/* Those at odd places mean yes. */
static const char *const SWITCH_WORDS[] = {"no", "yes", "false", "true", "off", "on", "0", "1", NULL};

enum { NUMBER_SIZE = 32 };

/* With the fewest digits that give the same double back. Returns the end of the text. */
static char *print_number(char text[NUMBER_SIZE], double number) {
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, NUMBER_SIZE, "%.*g", digits, number);
        if (strtod(text, NULL) == number) break;
    }
    return text + strlen(text);
}

Status value_parse_number(const char *text, double *number, Measure *measure) {
    const char *word = text + (*text == '-' || *text == '+');
    if (strcmp(word, "inf") != 0 && strcmp(word, "infinity") != 0)
        return expression_number(text, number, measure);
    if (measure) *measure = (Measure){.open = true};
    *number = *text == '-' ? -INFINITY : INFINITY;
    return STATUS_OK;
}

Status value_check_number(const Key *key, double number) {
    const Range *range = &key->range;
    const char *fault = NULL;
    if (key->type == TYPE_INTEGER && number != floor(number)) fault = "not a whole number";
    if (number < range->low || number > range->high || (range->above_low && number == range->low))
        fault = "out of range";
    if (isnan(number) || (isinf(number) && !range->infinite)) fault = "not a finite number";
    if (!fault) return STATUS_OK;
    char text[NUMBER_SIZE];
    print_number(text, number);
    return FAIL(STATUS_BAD_INPUT, "%s is %s", text, fault);
}

static Status parse_word(const char *const *words, const char *text, size_t *index) {
    Suggestion suggestion = {.typed = text};
    for (*index = 0; words[*index]; ++*index) {
        if (strcmp(text, words[*index]) == 0) return STATUS_OK;
        suggestion_offer(&suggestion, words[*index]);
    }
    if (suggestion.best) return FAIL(STATUS_BAD_INPUT, "unknown word; did you mean '%s'?", suggestion.best);
    return FAIL(STATUS_BAD_INPUT, "unknown word");
}

/* Drops brackets around a whole list, and a comma at its end. */
static char *bare_list(char *text) {
    size_t length = strlen(text), closing = 0;
    for (long depth = 0; closing < length; closing++) {
        depth += (strchr("([{", text[closing]) != NULL) - (strchr(")]}", text[closing]) != NULL);
        if (depth <= 0) break;
    }
    if (closing > 0 && closing + 1 == length && strchr(text, ',')) {
        text[closing] = '\0';
        text = words_trim(text + 1);
        length = strlen(text);
    }
    if (length > 0 && text[length - 1] == ',') text[length - 1] = '\0';
    return text;
}

static bool has_comma_between_digits(const char *text) {
    for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ','))
        if (comma > text && isdigit((unsigned char)comma[-1]) && isdigit((unsigned char)comma[1]))
            return true;
    return false;
}

static Status count_items(const Key *key, const char *text, size_t *count) {
    *count = 1;
    for (const char *at = text; *at; at++) *count += *at == ',';
    if (strchr(text, ';')) return FAIL(STATUS_BAD_INPUT, "separate values with commas, not semicolons");
    /* A list has no length to give "0,5, 1,5" away. */
    const bool suspect =
        key->type == TYPE_LIST ? strstr(text, ", ") && !strchr(text, '.') : *count > key->count;
    if (suspect && has_comma_between_digits(text))
        return FAIL(STATUS_BAD_INPUT,
                    "it reads as %zu values; write decimals with a point, and a space after "
                    "each comma between values",
                    *count);
    if (key->type == TYPE_LIST ? *count <= MAX_KNOTS : *count == key->count) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, *count == 1 ? "it has %zu value, and no commas" : "it has %zu values",
                *count);
}

/* "50, 40, 30 um" would be two lengths in metres. */
static Status check_last_unit(const double *numbers, size_t count) {
    for (size_t i = 0; i + 1 < count; i++)
        if (fabs(numbers[i]) > 100 * fabs(numbers[count - 1]))
            return FAIL(STATUS_BAD_INPUT,
                        "a unit belongs to one number alone, and a bare number is SI; give each its unit");
    return STATUS_OK;
}

static Status parse_formula(const char *text, Formula *formula, Measure *measure) {
    TRY(expression_formula(text, formula, measure));
    SCOPED_BY(polynomial_release) Polynomial polynomial = {0};
    if (formula_to_polynomial(formula, &polynomial) || formula->count <= MAX_OPERATIONS) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "it has more than %d terms and operations, which is the limit",
                MAX_OPERATIONS);
}

static Status parse_items(const Key *key, char *text, bool si, Value *value) {
    text = bare_list(text);
    TRY(count_items(key, text, &value->count));
    if (key->type == TYPE_LIST) value->list = NEW(double, value->count);
    if (key->type == TYPE_FORMULA) value->formulas = NEW(Formula, value->count);
    double *numbers = value->list ? value->list : value->number;
    for (size_t i = 0; i < value->count; i++) {
        const char *item = words_trim(strsep(&text, ","));
        Measure measure = {0};
        if (value->formulas) {
            TRY(parse_formula(item, &value->formulas[i], si ? &measure : NULL));
        } else {
            TRY(value_parse_number(item, &numbers[i], si ? &measure : NULL));
            if (!key_takes_any_unit(key)) TRY(expression_check_unit(measure, key->unit));
            TRY(value_check_number(key, numbers[i]));
            if (i + 1 == value->count && measure.has_unit && !value->measure.has_unit)
                TRY(check_last_unit(numbers, value->count));
        }
        TRY(measure_sum(i > 0 ? value->measure : measure, measure, &value->measure));
    }
    return STATUS_OK;
}

static Status parse_plain(const Key *key, char *text, bool si, Value *value) {
    if (!*text) return FAIL(STATUS_BAD_INPUT, "the value is missing");
    if (value->text) return STATUS_OK;
    size_t index = 0;
    if (key->type == TYPE_SWITCH || key->type == TYPE_CHOICE) {
        TRY(parse_word(key->type == TYPE_SWITCH ? SWITCH_WORDS : key->words, text, &index));
        value->number[0] = (double)(key->type == TYPE_SWITCH ? index % 2 : index);
        return STATUS_OK;
    }
    value->word = key->words[0] && strcmp(text, key->words[0]) == 0;
    return value->word ? STATUS_OK : parse_items(key, text, si, value);
}

Status value_parse(const Key *key, const char *text, bool si, Value *value) {
    *value = (Value){
        .set = true, .count = 1, .text = key->type == TYPE_TABLE || key->type == TYPE_KEYS ? text : NULL};
    SCOPED char *plain = words_plain(text);
    if (parse_plain(key, plain, si, value) == STATUS_OK &&
        (!value->measure.has_unit || unit_check_case(text) == STATUS_OK))
        return STATUS_OK;
    SCOPED char *expectation = key_expectation(key);
    return FAIL(STATUS_BAD_INPUT, "%s = %.80s%s: %s (%s takes %s)", key->name, text,
                strlen(text) > 80 ? "..." : "", failure_message(), key->name, expectation);
}

void value_release(Value *value) {
    for (size_t i = 0; value->formulas && i < value->count; i++) free(value->formulas[i].code);
    free(value->formulas);
    if (value->converted) free(value->converted->values);
    FREE(value->converted, value->list);
    *value = (Value){0};
}

static char *format_formulas(const Value *value) {
    char *text = memory_format("%s", "");
    for (size_t i = 0; i < value->count; i++) {
        SCOPED_BY(polynomial_release) Polynomial polynomial = {0};
        const Formula *formula = &value->formulas[i];
        SCOPED char *before = text, *part = formula_to_polynomial(formula, &polynomial)
                                                ? polynomial_format(&polynomial, 17)
                                                : formula_format(formula);
        text = memory_format("%s%s%s", before, i > 0 ? ", " : "", part);
    }
    return text;
}

char *value_format(const Key *key, const Value *value) {
    if (value->text) return memory_format("%s", value->text);
    if (key->type == TYPE_FORMULA) return format_formulas(value);
    if (key->type == TYPE_SWITCH) return memory_format("%s", SWITCH_WORDS[(size_t)value->number[0]]);
    if (key->type == TYPE_CHOICE || value->word)
        return memory_format("%s", key->words[(size_t)value->number[0]]);
    const double *numbers = value->list ? value->list : value->number;
    char *text = NEW_ROWS(char, value->count, NUMBER_SIZE + 2), *end = text;
    for (size_t i = 0; i < value->count; i++) end = print_number(i > 0 ? stpcpy(end, ", ") : end, numbers[i]);
    return text;
}
