/* How much memory a problem needs. */
#ifndef EVOLVE_FOOTPRINT_H
#define EVOLVE_FOOTPRINT_H

#include "evolve/problem.h"

/* An estimate, in bytes, of the peak of its largest stage. */
double problem_memory(const Problem *problem);

#endif
