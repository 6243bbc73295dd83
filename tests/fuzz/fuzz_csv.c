/* Any bytes are refused by name, or give a table with finite coordinates and rising line numbers. */
#include <math.h>
#include <string.h>

#include "case/csv.h"
#include "fuzz.h"

static void check_table(const Table *table) {
    REQUIRE(table->rows > 0 && table->columns >= 3);
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t column = 0; column < 3; column++)
            REQUIRE(isfinite(table->values[row * table->columns + column]));
        REQUIRE(table->lines[row] > (row > 0 ? table->lines[row - 1] : 0));
        REQUIRE(!table->labels || !strchr(table->labels[row], '\n'));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text;
    if (text_decode("fuzz.csv", (const char *)data, size, &text) != STATUS_OK) return 0;
    for (TableKind kind = TABLE_POINTS; kind <= TABLE_DROPS; kind++) {
        Table table;
        if (csv_parse(&text, kind, &table) == STATUS_OK) {
            check_table(&table);
            table_release(&table);
        } else {
            REQUIRE(strncmp(failure_message(), "fuzz.csv:", 9) == 0);
        }
    }
    text_release(&text);
    return 0;
}
