/* Tables of numbers. */
#ifndef CASE_TABLE_H
#define CASE_TABLE_H

#include <stddef.h>

#include "base/status.h"

/* A TABLE_SHAPE has the columns x, y and z, and a row for each harmonic of a surface that was fitted to its
 * file. */
typedef enum { TABLE_POINTS, TABLE_PATH, TABLE_DROPS, TABLE_MEASURED, TABLE_SHAPE } TableKind;

/* Owns everything it points to, and all of it is released with free(). */
typedef struct {
    char *file; /* where it came from, for messages */
    size_t columns, rows;
    char **names;   /* [columns], as the reference spells them; the text column `name` is not among them */
    char **units;   /* [columns], as in the headings, or ""; NULL if no heading has one */
    double *values; /* [rows][columns]; NaN in an empty cell */
    char **labels;  /* [rows]: the column `name`, "" in an empty cell; NULL without that column */
    size_t *lines;  /* [rows]: the line of each row in the file; NULL once they are no longer known */
    size_t header_line;    /* of the units; 0 if it is not known */
    size_t cell_unit_line; /* of a cell that had a unit of its own, or 0 */
    char *note;            /* on how it was made, or NULL */
} Table;

void table_release(Table *table);

/* The index of a column, or table->columns without it; and a cell, which is NaN in that column. */
size_t table_column(const Table *table, const char *name);
double table_cell(const Table *table, size_t row, size_t column);

/* A new string that says where a row was written, and a failure that begins with it. */
char *table_row_origin(const Table *table, size_t row);
Status table_failure(Status status, const Table *table, size_t row);

#endif
