/* The tables of measurements. */
#ifndef CASE_MEASURED_H
#define CASE_MEASURED_H

#include "case/case.h"
#include "case/value.h"

/* Adds the cells of a drop's table that lie within the run to the problem's measurements, and keeps those in
 * order. */
Status resolve_measured(const Value *value, Setup *setup, size_t drop);

#endif
