/* CSV files as people and spreadsheets save them. */
#ifndef CASE_CSV_H
#define CASE_CSV_H

#include "case/table.h"
#include "case/text.h"

/* The table has a row or more, and the columns in the reference's order whatever the file's. The columns
 * t, x, y and z are finite throughout. Leaves nothing to release on failure. */
Status csv_parse(const Text *text, TableKind kind, Table *table);

/* Reads a CSV file of points, with or without a header. The columns come out as x, y, z, every value
 * is finite, and there is at least one row. Nothing needs releasing after a failure. */
Status csv_read_points(const char *path, Table *table);

#endif
