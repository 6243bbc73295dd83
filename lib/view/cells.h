/* What the tables of view/print.h are made of. */
#ifndef VIEW_CELLS_H
#define VIEW_CELLS_H

#include <stddef.h>
#include <stdio.h>

/* Each cell comes after a space. */
void print_numbers(FILE *stream, size_t count, const double *values);
void print_name(FILE *stream, const char *name);

/* Parts a block from the one before, if there is any. */
void start_block(FILE *stream, size_t index);

#endif
