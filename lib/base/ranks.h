/* The processes that share a run. Each works out the effects on a block of the drops, and a share of each
 * layer potential, and then every rank gets all the results. Without MPI, or before ranks_start, there is one
 * rank. A collective function is called by all ranks together, outside parallel regions. */
#ifndef BASE_RANKS_H
#define BASE_RANKS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/status.h"

/* Joins the other ranks if a launcher started several; otherwise MPI is left untouched. Fails if
 * there are several that cannot work together, as in a build without MPI. */
Status ranks_start(int *argc, char ***argv);
/* Collective. Call after the last message has been printed: it waits for the first rank. */
void ranks_finish(void);

size_t ranks_count(void);
size_t ranks_index(void);
size_t ranks_on_machine(void); /* 1 if the launcher does not say */

/* Whether item `index` of a list that is dealt out in turn falls to this rank. */
bool ranks_own(size_t index);

/* The items from `first` to just before `end`. */
typedef struct {
    size_t first, end;
} DropRange;

/* Those of `count` drops that this rank owns. The blocks follow the order of the ranks, and may be empty. */
DropRange ranks_block(size_t count);
/* Collective. Each rank has set its own block of values[count][each], and gets the rest. */
void ranks_share(size_t count, size_t each, double *values);
/* Collective. Likewise, and then sum[each] adds them up in order, so that it does not depend on the ranks. */
void ranks_add_up(size_t count, size_t each, double *values, double *sum);

/* Collective. Replaces `values` by their sum over the ranks, with the same bits on each. */
void ranks_sum(double *values, size_t count);
/* Collective. Copies the first rank's bytes to the others. */
void ranks_broadcast(void *bytes, size_t count);

/* Collective. Returns the highest status of any rank, and records that rank's failure message on
 * all. Follow with it whatever can fail on one rank alone, such as a write. */
Status ranks_agree(Status status);

/* Prints the message and ends every rank with this status, from any rank or thread, for a failure
 * that cannot wait for ranks_agree. If several ranks call it, the lowest speaks. */
_Noreturn void ranks_abort(Status status, void (*print)(const char *format, ...), const char *message);

#endif
