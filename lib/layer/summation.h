/* Sums of a kernel over many points, directly or by the fast multipole method. */
#ifndef LAYER_SUMMATION_H
#define LAYER_SUMMATION_H

#include <stdbool.h>

#include "layer/kernel.h"

typedef enum { SUMMATION_AUTO, SUMMATION_DIRECT, SUMMATION_FMM } SummationKind;

/* Points in groups of equal size, one group a drop. Arrays are laid out as [group][3][size]. */
typedef struct {
    size_t groups, size;
    const double *position;
    const double *normal; /* of targets, for the traction kernel alone; else it may be NULL */
} Cloud;

/* The arrays must outlive the plan, unchanged. */
typedef struct {
    Cloud sources, targets;
    bool skip_own_group; /* the targets are the sources, and pairs within a group are left out */
    double core;         /* as in pair_sum: a fraction of the spacing of the points */
    double tolerance;    /* relative error allowed, in the root mean square over the targets */
    SummationKind summation;
    const Wall *wall; /* whose image kernel is summed; NULL for the free kernel */
    /* Single precision will do for sums at a distance; and for those over all the nodes, within the core too.
     */
    bool single_apart, single_close;
} SumLayout;

typedef struct {
    /* Does the work that depends on the positions alone. */
    void *(*plan)(const SumLayout *layout);
    /* Adds this rank's share of the sum over strength[source group][3][size] to
     * result[target group][component][size]; the caller adds up the ranks. All ranks call it
     * together. The numbers do not depend on the number of threads. */
    void (*apply)(void *plan, Kernel kernel, const double *strength, double *result);
    void (*destroy)(void *plan);
} Summation;

extern const Summation direct_summation;

#endif
