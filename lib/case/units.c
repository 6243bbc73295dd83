#include "case/units.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static const struct {
    const char *name;
    double factor, power[BASE_UNITS];
    bool prefixed;
} UNITS[] = {
    {"m", 1, {1, 0, 0}, true},          {"g", 1e-3, {0, 1, 0}, true},       {"s", 1, {0, 0, 1}, true},
    {"n", 1, {1, 1, -2}, true},         {"pa", 1, {-1, 1, -2}, true},       {"pas", 1, {-1, 1, -1}, true},
    {"p", 0.1, {-1, 1, -1}, true},      {"j", 1, {2, 1, -2}, true},         {"l", 1e-3, {3, 0, 0}, true},
    {"hz", 1, {0, 0, -1}, true},        {"rad", 1, {0, 0, 0}, true},        {"sec", 1, {0, 0, 1}, true},
    {"dyn", 1e-5, {1, 1, -2}, false},   {"min", 60, {0, 0, 1}, false},      {"h", 3600, {0, 0, 1}, false},
    {"micron", 1e-6, {1, 0, 0}, false}, {"microns", 1e-6, {1, 0, 0}, false}};

static const struct {
    const char *letter;
    double factor;
} PREFIXES[] = {{"", 1}, {"p", 1e-12}, {"n", 1e-9}, {"u", 1e-6}, {"m", 1e-3}, {"c", 1e-2}, {"k", 1e3}};

bool unit_find(const char *name, double *factor, Measure *measure) {
    for (size_t prefix = 0; prefix < COUNT_OF(PREFIXES); prefix++) {
        const size_t length = strlen(PREFIXES[prefix].letter);
        if (strncmp(name, PREFIXES[prefix].letter, length) != 0) continue;
        for (size_t unit = 0; unit < COUNT_OF(UNITS); unit++) {
            if (strcmp(name + length, UNITS[unit].name) != 0 || (length > 0 && !UNITS[unit].prefixed))
                continue;
            *factor = PREFIXES[prefix].factor * UNITS[unit].factor;
            *measure = (Measure){.has_unit = true};
            memcpy(measure->power, UNITS[unit].power, sizeof measure->power);
            return true;
        }
    }
    return false;
}

Status unit_check_case(const char *typed) {
    for (const char *at = strchr(typed, 'M'); at; at = strchr(at + 1, 'M'))
        if (isalpha((unsigned char)at[1]) && (at == typed || !isalpha((unsigned char)at[-1])))
            return FAIL(STATUS_BAD_INPUT,
                        "the prefix M is not known here; write m for milli, or 1e6 for mega");
    return STATUS_OK;
}

Measure measure_product(Measure a, Measure b, double power) {
    for (size_t k = 0; k < BASE_UNITS; k++) a.power[k] += power * b.power[k];
    a.has_unit |= b.has_unit;
    a.open = !a.has_unit && (a.open || b.open);
    a.unknown |= b.unknown;
    return a;
}

bool measures_agree(Measure a, Measure b) {
    for (size_t k = 0; k < BASE_UNITS; k++)
        if (!(fabs(a.power[k] - b.power[k]) < 1e-9)) return false;
    return true;
}

Status measure_sum(Measure a, Measure b, Measure *sum) {
    const bool agree = measures_agree(a, b), a_yields = a.open || a.unknown, b_yields = b.open || b.unknown;
    *sum = a_yields && !b_yields ? b : a;
    sum->has_unit = a.has_unit || b.has_unit;
    sum->unknown = a_yields == b_yields && (a.unknown || b.unknown || !agree);
    if (agree || a_yields || b_yields || !sum->has_unit) return STATUS_OK;
    char first[MEASURE_WORDS], second[MEASURE_WORDS];
    return FAIL(STATUS_BAD_INPUT, "it mixes the dimensions %s and %s", measure_format(a, first),
                measure_format(b, second));
}

const char *measure_format(Measure measure, char words[MEASURE_WORDS]) {
    static const char *const NAMES[BASE_UNITS] = {"m", "kg", "s"};
    char *end = words;
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (size_t k = 0; k < BASE_UNITS; k++) {
            const double power = sign * measure.power[k];
            if (!(power > 0)) continue;
            end += sprintf(end, "%s%s", sign < 0 ? "/" : end > words ? " " : "", NAMES[k]);
            if (power != 1) end += sprintf(end, "^%.3g", power);
        }
        if (end == words) end = stpcpy(words, "1");
    }
    return words;
}
