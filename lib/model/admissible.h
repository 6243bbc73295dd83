/* Whether a problem can start from a set of surfaces. */
#ifndef MODEL_ADMISSIBLE_H
#define MODEL_ADMISSIBLE_H

#include "domain/neighbours.h"
#include "model/problem.h"

/* Fails with STATUS_BAD_INPUT, naming the drop, if a surface is not sound, overlaps a neighbour, or lies
 * where the far field does not hold. */
Status problem_admits(const Problem *problem, const Surface *surfaces);

/* Warns of targets that are not what the user can have meant. */
void problem_warn_of_targets(const Problem *problem, const Surface *surfaces);

/* What lies on the two sides of a gap, as in "drops 'a' and 'b'". */
enum { GAP_WORDS = 512 };
void gap_name_sides(const Problem *problem, const Gap *gap, char words[GAP_WORDS]);

#endif
