/* The properties that a case leaves to `auto`. */
#ifndef CASE_AUTOMATIC_H
#define CASE_AUTOMATIC_H

#include "case/case.h"

/* Chooses each from the case's own first shapes, prints it, and writes it into the case. So it is stored, and
 * stays the same when a later stage changes the degree or varies the tension. */
Status case_choose_properties(Case *spec);

#endif
