/* How much memory a problem needs. */
#ifndef STORE_FOOTPRINT_H
#define STORE_FOOTPRINT_H

#include "model/problem.h"

/* An estimate, in bytes, of the peak of its largest stage. */
double problem_memory(const Problem *problem);

/* Fails unless there is room to solve it, or else just to hold its surfaces, and names the changes of the
 * case after which it could be solved. */
Status problem_check_memory(const Problem *problem, bool solves);

#endif
