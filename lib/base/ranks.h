/* The processes that share a run. Every rank holds all the data, computes a share of each layer
 * potential, and the shares are summed. Without MPI, or before ranks_start, there is one rank. */
#ifndef BASE_RANKS_H
#define BASE_RANKS_H

#include <stdbool.h>
#include <stddef.h>

size_t ranks_count(void);
size_t ranks_index(void);

/* Whether item `index` of a list that is dealt out in turn falls to this rank. */
bool ranks_own(size_t index);

/* Replaces `values` on every rank by their sum over the ranks. Call outside parallel regions. */
void ranks_sum(double *values, size_t count);

#endif
