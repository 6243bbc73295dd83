#include "io/case/table.h"

#include <stdlib.h>

#include "io/case/csv.h"

void table_release(Table *table) {
    for (size_t i = 0; table->names && i < table->columns; i++) free(table->names[i]);
    for (size_t i = 0; table->labels && i < table->rows; i++) free(table->labels[i]);
    free(table->file);
    free(table->names);
    free(table->values);
    free(table->labels);
    free(table->lines);
    *table = (Table){0};
}

Status table_read_points(const char *path, Table *table) {
    Text text;
    *table = (Table){0};
    TRY(text_read(path, &text));
    const Status status = csv_parse(&text, TABLE_POINTS, table);
    text_release(&text);
    return status;
}
