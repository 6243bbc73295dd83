/* Tables of numbers. */
#ifndef CASE_TABLE_H
#define CASE_TABLE_H

#include <stddef.h>

typedef enum { TABLE_POINTS, TABLE_PATH, TABLE_DROPS } TableKind;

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

#endif
