/* CSV files as people and spreadsheets save them. */
#ifndef IO_CASE_CSV_H
#define IO_CASE_CSV_H

#include "io/case/table.h"
#include "io/case/text.h"

typedef enum { TABLE_POINTS, TABLE_PATH, TABLE_DROPS } TableKind;

/* The table has a row or more, and the columns in the reference's order whatever the file's. The columns
 * t, x, y and z are finite throughout. Leaves nothing to release on failure. */
Status csv_parse(const Text *text, TableKind kind, Table *table);

#endif
