/* Sums of a kernel over many points, directly or by the fast multipole method. */
#ifndef LAYER_SUMMATION_H
#define LAYER_SUMMATION_H

#include "layer/kernel.h"
#include "layer/lattice.h"

typedef enum { SUMMATION_AUTO, SUMMATION_DIRECT, SUMMATION_FMM, SUMMATION_EWALD } SummationKind;

/* Points in groups of equal size, one group a drop. Arrays are laid out as [group][3][size]. */
typedef struct {
    size_t groups, size;
    const double *position;
    const double *normal; /* of targets, for a flux alone; else it may be NULL */
} Cloud;

/* A new array [components][count] of field[group][components][size], at the points group * size + index that
 * are listed. The second adds such an array back. */
double *cloud_gather(const Cloud *cloud, size_t components, const double *field, size_t count,
                     const size_t *list);
void cloud_scatter(const Cloud *cloud, size_t components, const double *values, size_t count,
                   const size_t *list, double *field);

/* The arrays must outlive the plan, unchanged. */
typedef struct {
    Cloud sources, targets;
    bool skip_own_group; /* the targets are the sources, and pairs within a group are left out */
    double core;         /* as in Loops.pairs: a fraction of the spacing of the points */
    double tolerance;    /* relative error allowed, in the root mean square over the targets */
    SummationKind summation;
    /* Single precision will do for sums at a distance; and for those over all the nodes, within the core too.
     */
    bool single_apart, single_close;
    Lattice lattice; /* over whose images the sum runs too, if there is one */
} SumLayout;

typedef struct {
    /* Does the work that depends on the positions alone. */
    void *(*plan)(const SumLayout *layout);
    /* Adds this rank's share of the sum over strength[source group][component][size] to
     * result[target group][component][size]; the caller adds up the ranks. All ranks call it
     * together. The numbers do not depend on the number of threads. */
    void (*apply)(void *plan, Kernel kernel, const double *strength, double *result);
    void (*destroy)(void *plan);
} Summation;

extern const Summation direct_summation;
/* See share/doc/scaling.md. Where the strengths cancel almost wholly, the tolerance is relative to the sum
 * that strengths of the same size and random signs would give. */
extern const Summation fmm_summation;

#endif
