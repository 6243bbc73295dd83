/* CSV files as people and spreadsheets save them. */
#ifndef CASE_CSV_H
#define CASE_CSV_H

#include "case/table.h"
#include "case/text.h"

/* The table has a row or more, and the columns in the reference's order whatever the file's. Those that it
 * must have are finite throughout. Leaves nothing to release on failure. */
Status csv_parse(const Text *text, TableKind kind, Table *table);

/* The same, from a file. */
Status csv_read(const char *path, TableKind kind, Table *table);

#endif
