/* The columns that a kind of table may have, and the ways to head one. */
#ifndef CASE_HEADING_H
#define CASE_HEADING_H

#include <stdbool.h>

#include "case/table.h"

enum { MAX_COLUMNS = 48, LONGEST_COLUMN = 32 };

/* The name of the one column of text. */
extern const char LABEL_COLUMN[];

typedef struct {
    size_t count, required; /* the first few are required */
    const char *names[MAX_COLUMNS];
    const char *example;
    char spellings[MAX_COLUMNS][LONGEST_COLUMN];
} ColumnSet;

ColumnSet column_set(TableKind kind);

typedef struct {
    size_t column;    /* its place in the set, or the set's count */
    const char *unit; /* the rest of the heading, after the name */
    bool unbracketed; /* as in "t/ms" and "long_um", which may also be the names of other things */
} Heading;

Heading heading_read(const ColumnSet *set, const char *text);

/* New strings: a heading without what it has in brackets, as an identifier; and a unit without brackets. */
char *heading_name(const char *text);
char *heading_bare_unit(const char *unit);

#endif
