/* How much memory a problem needs. */
#ifndef STORE_FOOTPRINT_H
#define STORE_FOOTPRINT_H

#include "model/problem.h"

/* An estimate, in bytes, of the peak of its largest stage. */
double problem_memory(const Problem *problem);

#endif
