/* The tables of measurements. */
#ifndef CASE_MEASURED_H
#define CASE_MEASURED_H

#include "case/case.h"
#include "case/value.h"

/* Adds the cells of a drop's table that lie within the run to the problem's measurements, and keeps those in
 * order. */
Status resolve_measured(const Value *value, Setup *setup, size_t drop);

/* Once all the drops are known: warns if this is a table of measurements with rows of another name. */
void measured_check_names(const Table *table, const Problem *problem);

/* Warns, and is true, if those measurements cannot be of the drop that starts with this surface. */
bool measured_warn(const Table *table, const Problem *problem, size_t drop, const Surface *surface);

#endif
