/* Where the header of a CSV file is, and which columns it names. */
#ifndef CASE_HEADER_H
#define CASE_HEADER_H

#include "case/heading.h"
#include "case/text.h"

enum { HEADER_SEARCH_LINES = 200, CELL_IGNORED = -1, CELL_LABEL = -2 };

typedef struct {
    size_t columns;
    const char *names[MAX_COLUMNS]; /* of the numeric columns that the file has, in the reference's order */
    char *units[MAX_COLUMNS];       /* from their headings or a row of units; or NULL */
    size_t unit_line;
    size_t required; /* the first few, in which no cell may be empty */
    size_t cells;
    int *roles; /* [cells]: the column of each cell of a row, CELL_IGNORED or CELL_LABEL */
    char separator;
    const char *body; /* the text below the header */
    size_t line;      /* and the number of its first line */
} Header;

/* Passes over any title. A path or a list of points may do without a header. Release it either way. */
Status header_find(const Text *text, TableKind kind, Header *header);
void header_release(Header *header);

/* Whether a line is blank, a comment or the fence of a code block. */
bool line_is_idle(const char *line, char separator);

#endif
