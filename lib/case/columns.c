#include "case/columns.h"

#include <string.h>

#include "case/expression.h"
#include "case/key_table.h"
#include "case/text.h"

/* A column is the time or a measured length, or else has the unit of the key that it stands for in a table of
 * drops. */
const char *column_si_unit(const char *column) {
    for (const Key *key = KEYS + 1; key < KEYS + KEY_COUNT; key++)
        for (const char *const *name = key->columns; *name; name++)
            if (strcmp(*name, column) == 0) return key->unit;
    for (Quantity quantity = 0; quantity_is_length(quantity); quantity++)
        if (strcmp(QUANTITY_NAMES[quantity], column) == 0) return KEYS[KEY_RADIUS].unit;
    return strcmp(column, "t") == 0 ? KEYS[KEY_END].unit : NULL;
}

bool column_is_in_degrees(const char *text) {
    return strcasestr(text, "deg") || strstr(text, "\u00b0");
}

static bool read_unit(const char *text, Measure *measure) {
    return expression_read_unit(text, &(double){0}, measure) == STATUS_OK &&
           (measure->has_unit || column_is_in_degrees(text));
}

bool column_is_a_unit(const char *text) {
    return read_unit(text, &(Measure){0});
}

bool column_takes_unit(const char *column, const char *unit) {
    Measure measure = {0};
    return read_unit(unit, &measure) && measures_agree(measure, expression_unit(column_si_unit(column)));
}

Status column_factor(const char *column, const char *unit, double *factor) {
    *factor = 1;
    if (!*unit || strcmp(unit, "-") == 0) return STATUS_OK;
    if (column_is_in_degrees(unit) && !column_si_unit(column)) unit = "deg"; /* whatever else it says */
    Measure measure = {0};
    if (expression_read_unit(unit, factor, &measure) == STATUS_OK &&
        expression_check_unit(measure, column_si_unit(column)) == STATUS_OK)
        return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "column %s [%.40s]: %s", column, unit, failure_message());
}

Status columns_convert(Table *table, bool si) {
    if (!si && table->cell_unit_line > 0)
        return FAIL(STATUS_BAD_INPUT, "%s:%zu: a cell has a unit, which needs units = si in [fluid]",
                    table->file, table->cell_unit_line);
    for (size_t column = 0; si && table->units && column < table->columns; column++) {
        double factor = 1;
        TRY(failure_at_line(column_factor(table->names[column], table->units[column], &factor), table->file,
                            table->header_line));
        for (size_t row = 0; row < table->rows; row++) table->values[row * table->columns + column] *= factor;
    }
    return STATUS_OK;
}
