#include "case/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void table_release(Table *table) {
    for (size_t i = 0; table->names && i < table->columns; i++) free(table->names[i]);
    for (size_t i = 0; table->labels && i < table->rows; i++) free(table->labels[i]);
    for (size_t i = 0; table->units && i < table->columns; i++) free(table->units[i]);
    FREE(table->units, table->note, table->file, table->names, table->values, table->labels, table->lines);
    *table = (Table){0};
}

char *table_row_origin(const Table *table, size_t row) {
    return table->lines ? memory_format("%s:%zu", table->file, table->lines[row])
                        : memory_format("%s, row %zu", table->file, row + 1);
}

Status table_failure(Status status, const Table *table, size_t row) {
    if (status == STATUS_OK) return status;
    SCOPED char *origin = table_row_origin(table, row);
    return FAIL(status, "%s: %s", origin, failure_message());
}

size_t table_column(const Table *table, const char *name) {
    size_t column = 0;
    while (column < table->columns && strcmp(table->names[column], name) != 0) column++;
    return column;
}

double table_cell(const Table *table, size_t row, size_t column) {
    return column < table->columns ? table->values[row * table->columns + column] : NAN;
}
