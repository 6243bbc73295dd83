/* Which cells act on which, and at what order. */
#ifndef LAYER_FMM_INTERACTIONS_H
#define LAYER_FMM_INTERACTIONS_H

#include <stdint.h>

#include "layer/fmm/expansion.h"

typedef struct {
    uint32_t source; /* a cell */
    Orders orders;
} FarPair;

/* What acts on one target cell, besides what acts on the cells above it. */
typedef struct {
    size_t far_count, near_count;
    FarPair *far;   /* through expansions, highest orders first */
    Span *near;     /* sources that are summed directly; in leaves alone */
    int order;      /* the highest local order among the far pairs, or 0 */
    bool far_below; /* some cell below has far pairs */
} Interactions;

/* A new list for each target cell; those outside the span stay empty. Each pair of a source and a
 * target is covered once, in the cheaper way that meets the layout's tolerance for this quantity. With
 * skip_own_group the two trees are one. */
Interactions *interactions_find(const SumLayout *layout, LayerQuantity quantity, const Tree *sources,
                                const Tree *targets, Span span);
void interactions_destroy(Interactions *lists, size_t cell_count);

#endif
