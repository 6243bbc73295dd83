/* The units of the columns of a table. */
#ifndef CASE_COLUMNS_H
#define CASE_COLUMNS_H

#include "base/status.h"
#include <stdbool.h>

#include "case/table.h"

/* Converts the values in place, from the units in the headings. Fails on one that is unknown or of the wrong
 * dimension. */
Status columns_to_si(Table *table);

bool column_is_in_degrees(const char *heading);

#endif
