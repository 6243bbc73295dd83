/* Warnings about a case that can be run, but probably does not say what was meant. */
#ifndef CASE_DOUBTS_H
#define CASE_DOUBTS_H

#include "case/case.h"
#include "optimize/design.h"

/* The setup and the design are those of the case. No warning is repeated for a second drop. */
void case_warn(const Case *spec, const Setup *setup, const Design *design);

#endif
