/* Any bytes are refused by name, or give a table with its required cells finite and its lines rising. Written
 * out plainly, that table reads back the same. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "case/columns.h"
#include "case/csv.h"
#include "fuzz.h"

static void check_table(const Table *table, size_t required) {
    REQUIRE(table->rows > 0 && table->columns >= required);
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t column = 0; column < required; column++)
            REQUIRE(isfinite(table_cell(table, row, column)));
        REQUIRE(table->lines[row] > (row > 0 ? table->lines[row - 1] : 0));
        REQUIRE(!table->labels || !strchr(table->labels[row], '\n'));
    }
}

/* Each label gains a leading "=", which an apostrophe must guard. */
static char *written(const Table *table) {
    char *content = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&content, &size);
    for (size_t column = 0; column < table->columns; column++) fprintf(stream, "%s,", table->names[column]);
    fputs(table->labels ? "name\n" : "\n", stream);
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t column = 0; column < table->columns; column++) {
            if (!isnan(table_cell(table, row, column)))
                fprintf(stream, "%.17e", table_cell(table, row, column));
            fputc(',', stream);
        }
        fputs(table->labels ? "\"'=" : "\"", stream);
        for (const char *at = table->labels ? table->labels[row] : ""; *at; at++)
            fprintf(stream, *at == '"' ? "\"%c" : "%c", *at);
        fputs("\"\n", stream);
    }
    fclose(stream);
    return content;
}

static void check_round_trip(const Table *table, TableKind kind) {
    SCOPED char *content = written(table);
    Table again;
    REQUIRE(csv_parse(&(Text){"again.csv", content, false}, kind, &again) == STATUS_OK);
    REQUIRE(again.rows == table->rows && again.columns == table->columns);
    for (size_t i = 0; i < table->rows * table->columns; i++)
        REQUIRE(again.values[i] == table->values[i] || (isnan(again.values[i]) && isnan(table->values[i])));
    for (size_t row = 0; table->labels && row < table->rows; row++)
        REQUIRE(strcmp(again.labels[row] + 1, table->labels[row]) == 0);
    table_release(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const size_t REQUIRED[] = {
        [TABLE_POINTS] = 3, [TABLE_PATH] = 4, [TABLE_DROPS] = 3, [TABLE_MEASURED] = 1};
    Text text;
    if (text_decode("fuzz.csv", (const char *)data, size, &text) != STATUS_OK) return 0;
    for (TableKind kind = TABLE_POINTS; kind <= TABLE_MEASURED; kind++) {
        Table table;
        Status status = csv_parse(&text, kind, &table);
        if (status == STATUS_OK) {
            check_round_trip(&table, kind);
            status = columns_convert(&table, true);
            if (status == STATUS_OK) check_table(&table, REQUIRED[kind]);
            table_release(&table);
        }
        REQUIRE(status == STATUS_OK || strncmp(failure_message(), "fuzz.csv:", 9) == 0);
    }
    text_release(&text);
    return 0;
}
