#include "case/table.h"

#include <stdlib.h>

void table_release(Table *table) {
    for (size_t i = 0; table->names && i < table->columns; i++) free(table->names[i]);
    for (size_t i = 0; table->labels && i < table->rows; i++) free(table->labels[i]);
    for (size_t i = 0; table->units && i < table->columns; i++) free(table->units[i]);
    free(table->units);
    free(table->note);
    free(table->file);
    free(table->names);
    free(table->values);
    free(table->labels);
    free(table->lines);
    *table = (Table){0};
}
