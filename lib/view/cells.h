/* What the tables of view/print.h are made of. */
#ifndef VIEW_CELLS_H
#define VIEW_CELLS_H

#include <stddef.h>
#include <stdio.h>

/* Each cell comes after a space. A NaN stands for no value, and gives the empty cell "". */
void print_numbers(FILE *stream, size_t count, const double *values);
void print_name(FILE *stream, const char *name);

/* A cell of text, quoted as in RFC 4180. A ' goes before any that a spreadsheet would take for a formula. */
void print_text_cell(FILE *stream, char separator, const char *text);

/* Parts a block from the one before, if there is any. */
void start_block(FILE *stream, size_t index);

#endif
