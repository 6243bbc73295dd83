/* The input's bytes choose a quantity, and one of the ways to write each of its parts. It is then refused or
 * has its value, and the same one in a key, a formula and a cell. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "case/columns.h"
#include "case/csv.h"
#include "case/value.h"
#include "fuzz.h"

typedef struct {
    const uint8_t *data;
    size_t size;
} Choices;

static size_t choose(Choices *choices, size_t count) {
    if (choices->size == 0) return 0;
    choices->size--;
    return *choices->data++ % count;
}

#define PICK(choices, array) ((array)[choose(choices, COUNT_OF(array))])

static const char *const GAPS[] = {"", " ", "\u2009", "\u00a0"};

static char *write_exponent(Choices *choices, int exponent, char *end) {
    static const char *const TIMES[] = {"\u00d7", "x", "X", "\u00b7", "\u22c5", "\u2219", "*", ".", " "};
    static const char *const MINUS[] = {"-", "\u2212", "\u2013", "\u2011"};
    static const char *const RAISED[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                         "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    static const char *const FORMS[][2] = {{"^", ""},   {"**", ""}, {"^(", ")"},
                                           {"^{", "}"}, {"", ""},   {" ", ""}};
    const char *minus = exponent < 0 ? PICK(choices, MINUS) : "";
    const int size = abs(exponent);
    const size_t style = choose(choices, 4);
    if (style == 0) return end + sprintf(end, "%c%s%d", "eEdD"[choose(choices, 4)], minus, size);
    const char *before = PICK(choices, GAPS), *times = PICK(choices, TIMES), *after = PICK(choices, GAPS);
    end += sprintf(end, "%s%s%s10", before, times, after);
    const char *const *form = PICK(choices, FORMS);
    /* 5*103 is arithmetic to anyone, and 5.103 a number. */
    if (style == 1 && (exponent < 0 || (exponent > 0 && !strchr("*.", *times))))
        return end + sprintf(end, "%s%s%d%s", form[0], minus, size, form[1]);
    return end + sprintf(end, "%s%s%s", exponent < 0 ? "\u207b" : "", size > 9 ? RAISED[size / 10] : "",
                         RAISED[size % 10]);
}

static bool read_tension(const char *title, const char *text, double *number) {
    SectionKind section = SECTION_COUNT;
    KeyId id = KEY_NONE;
    REQUIRE(section_find(title, &section, &(const char *){NULL}) == STATUS_OK);
    REQUIRE(key_find(section, "tension", &id) == STATUS_OK);
    Value value;
    const bool read = value_parse(&KEYS[id], text, true, &value) == STATUS_OK;
    if (read) *number = value.formulas ? value.formulas->code->number : value.number[0];
    value_release(&value);
    return read;
}

static bool read_cell(const char *cell, double *number) {
    SCOPED char *content = memory_format("x,y,z,tension\n0,0,0,%s\n", cell);
    Table table;
    if (csv_parse(&(Text){"fuzz.csv", content, false}, TABLE_DROPS, &table) != STATUS_OK) return false;
    REQUIRE(columns_convert(&table, true) == STATUS_OK);
    *number = table_cell(&table, 0, table_column(&table, "tension"));
    table_release(&table);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const struct {
        const char *text;
        double factor;
    } UNITS[] = {{"", 1},
                 {"N/m", 1},
                 {"mN m\u207b\u00b9", 1e-3},
                 {"mN\u00b7m\u22121", 1e-3},
                 {"dyn/cm", 1e-3},
                 {"mJ/m\u00b2", 1e-3},
                 {"g s^-2", 1e-3},
                 {"kg.s-2", 1},
                 {"J/cm2", 1e4},
                 {"\u00b5N / mm", 1e-3},
                 {"Pa um", 1e-6}};
    static const char *const DECIMALS[] = {"", ".0", ".5", ".25", ".10"};
    Choices choices = {data, size};
    char text[128], *end = text;
    const int whole = 1 + (int)choose(&choices, 20), exponent = (int)choose(&choices, 41) - 20;
    end += sprintf(end, "%d%s", whole, PICK(&choices, DECIMALS));
    const size_t unit = choose(&choices, COUNT_OF(UNITS));
    const double expected = strtod(text, NULL) * pow(10, exponent) * UNITS[unit].factor;
    end = write_exponent(&choices, exponent, end);
    sprintf(end, "%s%s", PICK(&choices, GAPS), UNITS[unit].text);

    double key = NAN, formula = NAN, cell = NAN;
    const bool read = read_tension("fluid", text, &key);
    const bool right = (!read || fabs(key / expected - 1) < 1e-14) && read_cell(text, &cell) == read &&
                       (!read || cell == key) &&
                       (!read_tension("marangoni.a", text, &formula) || formula == key);
    if (!right)
        fprintf(stderr, "'%s' is %g in a key, %g in a cell and %g in a formula\n", text, key, cell, formula);
    REQUIRE(right);
    return 0;
}
