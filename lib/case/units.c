#include "case/units.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "case/words.h"

// clang-format off
static const struct {
    const char *names[6];
    double factor, power[BASE_UNITS];
    bool prefixed;
} UNITS[] = {
    {{"m", "metre", "metres", "meter", "meters"}, 1, {1, 0, 0}, true},
    {{"micron", "microns"}, 1e-6, {1, 0, 0}, false},
    {{"l"}, 1e-3, {3, 0, 0}, true},
    {{"cc"}, 1e-6, {3, 0, 0}, false},
    {{"g"}, 1e-3, {0, 1, 0}, true},
    {{"s", "sec", "secs", "second", "seconds"}, 1, {0, 0, 1}, true},
    {{"min", "minute", "minutes"}, 60, {0, 0, 1}, false},
    {{"h", "hr", "hour", "hours"}, 3600, {0, 0, 1}, false},
    {{"hz"}, 1, {0, 0, -1}, true},
    {{"n"}, 1, {1, 1, -2}, true},
    {{"dyn", "dyne", "dynes"}, 1e-5, {1, 1, -2}, false},
    {{"pa"}, 1, {-1, 1, -2}, true},
    {{"j"}, 1, {2, 1, -2}, true},
    {{"pas"}, 1, {-1, 1, -1}, true},
    {{"p", "poise"}, 0.1, {-1, 1, -1}, true},
    {{"cps"}, 1e-3, {-1, 1, -1}, false},
    {{"st", "stokes"}, 1e-4, {2, 0, -1}, true},
    {{"rad", "radian", "radians"}, 1, {0, 0, 0}, true}};
// clang-format on

static const struct {
    const char *letters;
    double factor;
} PREFIXES[] = {{"", 1},    {"p", 1e-12},   {"n", 1e-9},     {"u", 1e-6},     {"m", 1e-3},    {"c", 1e-2},
                {"k", 1e3}, {"nano", 1e-9}, {"micro", 1e-6}, {"milli", 1e-3}, {"centi", 1e-2}};

static bool is_among(const char *const *names, const char *name, size_t length) {
    while (*names && (strncmp(*names, name, length) != 0 || (*names)[length])) names++;
    return *names;
}

bool unit_find(const char *name, size_t length, double *factor, Measure *measure) {
    for (size_t prefix = 0; prefix < COUNT_OF(PREFIXES); prefix++) {
        const size_t skipped = strlen(PREFIXES[prefix].letters);
        if (skipped >= length || strncmp(name, PREFIXES[prefix].letters, skipped) != 0) continue;
        for (size_t unit = 0; unit < COUNT_OF(UNITS); unit++) {
            if (!is_among(UNITS[unit].names, name + skipped, length - skipped) ||
                (skipped > 0 && !UNITS[unit].prefixed))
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
    if (!strpbrk(typed, LOWER_CASE)) return STATUS_OK;
    for (const char *at = strchr(typed, 'M'); at; at = strchr(at + 1, 'M')) {
        const bool prefix = isalpha((unsigned char)at[1]) && (at == typed || !isalpha((unsigned char)at[-1]));
        /* "Microns" and "Min" have only a capital. */
        if (prefix && at[1] != 'i' && at[1] != 'e')
            return FAIL(STATUS_BAD_INPUT,
                        "the prefix M is not known here; write m for milli, or 1e6 for mega");
    }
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
