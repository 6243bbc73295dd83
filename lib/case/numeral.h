/* One number, as it is typed or pasted from a paper: 5e-12, 5d-12, 5×10^-12, 5x10^(-12), 5·10-12. Copying
 * often flattens a superscript, so that a power of ten would pass for arithmetic. Such a number is read or
 * refused. */
#ifndef CASE_NUMERAL_H
#define CASE_NUMERAL_H

#include "base/status.h"

/* Reads an unsigned number at *at, within a plain `text`, and moves past it. *at stays if there is none. */
Status numeral_read(const char *text, const char **at, double *number);

#endif
