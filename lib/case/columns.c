#include "case/columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/expression.h"
#include "case/key_table.h"
#include "case/words.h"

/* A column is the time or a measured length, or else has the unit of the key that it stands for in a table of
 * drops. */
static const char *unit_of(const char *column) {
    for (const Key *key = KEYS + 1; key < KEYS + KEY_COUNT; key++)
        for (const char *const *name = key->columns; *name; name++)
            if (strcmp(*name, column) == 0) return key->unit;
    for (Quantity quantity = 0; quantity_is_length(quantity); quantity++)
        if (strcmp(QUANTITY_NAMES[quantity], column) == 0) return KEYS[KEY_RADIUS].unit;
    return strcmp(column, "t") == 0 ? KEYS[KEY_END].unit : NULL;
}

static Status find_factor(const char *column, const char *unit, double *factor) {
    char *plain = words_plain(unit);
    Measure measure = {0};
    const Status status = expression_number(plain, factor, &measure);
    free(plain);
    if (status != STATUS_OK || !(*factor > 0))
        return FAIL(STATUS_BAD_INPUT, "that is no unit that is known here");
    TRY(unit_check_case(unit));
    return expression_check_unit(measure, unit_of(column));
}

bool column_is_in_degrees(const char *heading) {
    return strcasestr(heading, "deg") || strstr(heading, "\u00b0");
}

Status columns_to_si(Table *table) {
    for (size_t column = 0; table->units && column < table->columns; column++) {
        const char *name = table->names[column], *unit = table->units[column];
        if (!*unit || strcmp(unit, "-") == 0) continue;
        double factor = M_PI / 180;
        const bool degrees =
            strcmp(name, QUANTITY_NAMES[QUANTITY_INCLINATION]) == 0 && column_is_in_degrees(unit);
        if (!degrees && find_factor(name, unit, &factor) != STATUS_OK) {
            failure_record("column %s [%.40s]: %s", name, unit, failure_message());
            return table->header_line > 0 ? FAIL(STATUS_BAD_INPUT, "%s:%zu: %s", table->file,
                                                 table->header_line, failure_message())
                                          : FAIL(STATUS_BAD_INPUT, "%s: %s", table->file, failure_message());
        }
        for (size_t row = 0; row < table->rows; row++) table->values[row * table->columns + column] *= factor;
    }
    return STATUS_OK;
}
