/* The weights of the cost, against the natural sizes of its terms. A term's natural size is about what it
 * would be at weight 1, if each drop missed its target by its radius and each amplitude had its own natural
 * size. */
#ifndef OPTIMIZE_WEIGHTS_H
#define OPTIMIZE_WEIGHTS_H

#include "model/problem.h"

/* Sets each automatic weight to one over that size. Give it the first surfaces, before any control has
 * changed the problem: every trial then has the same weights. */
void weights_settle(Problem *problem, const Surface *surfaces);

/* Warns of each term that is lost beside the heaviest, with the weight that would make them alike. */
void weights_warn(const Problem *problem, const Surface *surfaces);

#endif
