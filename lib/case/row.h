/* The cells of one row of a CSV file. */
#ifndef CASE_ROW_H
#define CASE_ROW_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as all zeros, and may be used for one row after another. */
typedef struct {
    size_t count;  /* of cells, empty ones included */
    size_t filled; /* up to the last that is not empty */
    char **cells;  /* trimmed, unquoted and without a guarding apostrophe; they point into `buffer` */
    size_t lines;  /* that the row spans */
    size_t joined; /* how often row_join has made one cell of two */
    bool unclosed; /* a quote never ended */
    char *buffer;
    size_t room;
} Row;

/* Splits the row that starts the text, and returns the start of the next. A separator of ' ' stands for
 * any run of spaces and tabs. Only if `multiline` may a quoted cell go on past the end of its line. */
const char *row_split(const char *text, char separator, bool multiline, Row *row);
void row_release(Row *row);

/* Where a comment could start in a cell: at a "#", or at a ";" that follows no digit; else NULL. */
char *cell_comment(char *cell);
/* Ends the row at this place in this cell. */
void row_cut(Row *row, size_t cell, char *place);

/* Adds this cell, which is among the filled ones, to the one before it, with a space between. */
void row_join(Row *row, size_t cell);

/* The start of the line after this one, or the end of the text. */
const char *line_after(const char *text);

#endif
