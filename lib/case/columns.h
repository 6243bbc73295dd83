/* The units of the columns of a table. */
#ifndef CASE_COLUMNS_H
#define CASE_COLUMNS_H

#include <stdbool.h>

#include "case/table.h"

/* Under SI, converts the values in place from the units of their columns, and fails on one that is unknown or
 * of the wrong dimension. Otherwise those units are remarks, and a unit in a cell is refused. */
Status columns_convert(Table *table, bool si);

/* Of a column by its name: its unit in SI, or NULL if it has none; whether it may have another; and what
 * turns that into SI. */
const char *column_si_unit(const char *column);
bool column_takes_unit(const char *column, const char *unit);
Status column_factor(const char *column, const char *unit, double *factor);

/* Of a heading or a cell, as it was typed. */
bool column_is_a_unit(const char *text);
bool column_is_in_degrees(const char *text);

#endif
