#include "case/numeral.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "case/words.h"

static size_t digits_at(const char *text) {
    return strspn(text, DIGITS);
}

static bool is_sign(char character) {
    return character == '+' || character == '-';
}

/* The length of a whole number with or without a sign, or 0. */
static size_t integer_length(const char *text) {
    const size_t sign = is_sign(*text), digits = digits_at(text + sign);
    return digits > 0 ? sign + digits : 0;
}

/* The end of a pasted power of ten that follows a mantissa, or NULL. Sets the start of its exponent. */
static const char *power_of_ten(const char *text, const char **exponent) {
    if (!words_take(&text, TIMES_SIGN) && !words_take(&text, DOT_SIGN) && !words_take(&text, "x"))
        return NULL;
    if (!words_take(&text, "10")) return NULL;
    const bool raised = words_take(&text, "^") || words_take(&text, "**");
    const bool enclosed = raised && words_take(&text, "(");
    *exponent = text += strspn(text, " ");
    if (integer_length(text) == 0 || !(raised || is_sign(*text))) return NULL;
    text += integer_length(text);
    if (enclosed && !words_take(&text, ")")) return NULL;
    const char *next = text;
    return *text == '.' || words_take(&next, "^") || words_take(&next, "**") ? NULL : text;
}

/* Whether the number from `start` to `end` and what follows may be a power of ten that has lost its
 * superscript or its times sign. */
static bool may_be_a_power(const char *text, const char *start, const char *end) {
    const size_t length = (size_t)(end - start);
    const char *next = end + strspn(end, " "), *beyond = next + integer_length(next);
    const bool minus = *next == '-' && beyond > next, pointed = memchr(start, '.', length);
    const bool after_times = words_follows(text, start, TIMES_SIGN) || words_follows(text, start, DOT_SIGN);
    if (length == 2 && strncmp(start, "10", 2) == 0) {
        /* 5×10 - 3, 10 - 3 mm, 5*10-3 and 10-3; but neither x^10-1 nor 10-3*x */
        const char *power = is_sign(*next) ? next + 1 + strspn(next + 1, " ") : "",
                   *unit = power + digits_at(power);
        if (unit > power &&
            (after_times || (*next == '-' && *unit == ' ' && isalpha((unsigned char)unit[1]))))
            return true;
        if (!minus || words_follows(text, start, "^") || words_follows(text, start, "**")) return false;
        return words_follows(text, start, "*") || !(*beyond == '.' || words_take(&beyond, "*"));
    }
    /* 5×103 */
    if (!pointed)
        return after_times && (length == 3 || length == 4) && strncmp(start, "10", 2) == 0 && start[2] != '0';
    /* 5.10^-3 and 5.10-3 */
    if (length > 3 && strncmp(end - 3, ".10", 3) == 0 &&
        (minus || *next == '^' || strncmp(next, "**", 2) == 0))
        return true;
    /* Fortran drops the letter from a long exponent: 1.5-003 and 1.5-100 */
    return is_sign(*end) && digits_at(end + 1) >= 2 &&
           (end[1] == '0' || (digits_at(end + 1) == 3 && !*beyond));
}

static double value_of(const char *mantissa, size_t length, const char *exponent) {
    const size_t exponent_length = integer_length(exponent);
    SCOPED char *copy = RESIZE(char, NULL, length + exponent_length + 2);
    char *letter = mempcpy(copy, mantissa, length);
    *letter = 'e';
    *(char *)mempcpy(letter + 1, exponent, exponent_length) = '\0';
    return strtod(copy, NULL);
}

Status numeral_read(const char *text, const char **at, double *number) {
    const char *start = *at, *end = start + digits_at(start), *exponent = "";
    if (*end == '.') end += 1 + digits_at(end + 1);
    if (end == start + (*start == '.')) return STATUS_OK;
    const char *pasted_exponent = NULL, *pasted_end = power_of_ten(end, &pasted_exponent), *decimals = end;
    *at = end;
    if ((*end == 'e' || *end == 'd') && integer_length(end + 1) > 0) {
        exponent = end + 1;
        *at = exponent + integer_length(exponent);
    } else if (pasted_end) {
        if (words_follows(text, start, "/") || words_follows(text, start, "^") ||
            words_follows(text, start, "**"))
            return FAIL(STATUS_BAD_INPUT,
                        "'%.*s' may be one number or a product; put parentheses around what is meant",
                        (int)(pasted_end - start), start);
        exponent = pasted_exponent;
        *at = pasted_end;
    } else if (may_be_a_power(text, start, end)) {
        return FAIL(STATUS_BAD_INPUT,
                    "'%.20s' may hold an exponent that was flattened in copying; write a power of ten as in "
                    "5e-12, or arithmetic with * and spaces, as in 5*10 - 12",
                    start);
    } else if (*end != ' ' && words_take(&decimals, DOT_SIGN) && isdigit((unsigned char)*decimals)) {
        return FAIL(STATUS_BAD_INPUT,
                    "the dot in '%.20s' may mark decimals or a product; write a point or a *", start);
    }
    *number = value_of(start, (size_t)(end - start), exponent);
    return STATUS_OK;
}
