/* Units of measure, and what an expression says about its own dimension. */
#ifndef CASE_UNITS_H
#define CASE_UNITS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/status.h"

enum { METRE, KILOGRAM, SECOND, BASE_UNITS };

/* All zeros is the number 1 as a factor: no dimension, and nothing left open. */
typedef struct {
    double power[BASE_UNITS];
    bool has_unit; /* one was written; x, y and z alone do not count */
    bool open;     /* it has no unit but a bare number, which stands for whatever SI unit is needed */
    bool unknown;  /* it holds terms that could only be reconciled that way */
} Measure;

/* From a name in lower case, such as "um" or "mpa". False if that is no unit. */
bool unit_find(const char *name, size_t length, double *factor, Measure *measure);

/* Letter case is lost in reading, so this fails if the text as typed has an M that could mean mega. In a text
 * that is all capitals it means milli. */
Status unit_check_case(const char *typed);

/* Of a times b to a power, and of a plus b. The second fails if their units conflict. */
Measure measure_product(Measure a, Measure b, double power);
Status measure_sum(Measure a, Measure b, Measure *sum);

bool measures_agree(Measure a, Measure b);

/* Such as "kg/s^2", or "1". */
enum { MEASURE_WORDS = 96 };
const char *measure_format(Measure measure, char words[MEASURE_WORDS]);

#endif
