/* The vector loop of the part that ends at the cutoff: the free kernel with its core, less the smooth one. */
#ifndef LAYER_EWALD_SCREENED_H
#define LAYER_EWALD_SCREENED_H

#include "layer/ewald/bins.h"
#include "layer/ewald/split.h"

/* Adds the sum over runs[count] of the sources, times -8 pi, to result[component * targets->stride + target].
 * The targets should lie close together, and the strengths be about the unit in size. */
typedef void SumScreened(const Split *split, double core, double unit, const Points *sources, size_t count,
                         const Run *runs, const Points *targets, double *result);
ISA_DECLARE(SumScreened, sum_screened);
ISA_DECLARE(SumScreened, sum_screened_single);

#endif
