/* Tables of numbers, and the CSV files that hold them. */
#ifndef IO_CASE_TABLE_H
#define IO_CASE_TABLE_H

#include <stddef.h>

#include "base/status.h"

/* Owns everything it points to, and all of it is released with free(). */
typedef struct {
    char *file; /* where it came from, for messages */
    size_t columns, rows;
    char **names;   /* [columns], as the reference spells them; the text column `name` is not among them */
    double *values; /* [rows][columns]; NaN in an empty cell */
    char **labels;  /* [rows]: the column `name`, "" in an empty cell; NULL without that column */
    size_t *lines;  /* [rows]: the line of each row in the file; NULL once they are no longer known */
} Table;

void table_release(Table *table);

/* Reads a CSV file of points, with or without a header. The columns come out as x, y, z, every value
 * is finite, and there is at least one row. Nothing needs releasing after a failure. */
Status table_read_points(const char *path, Table *table);

#endif
