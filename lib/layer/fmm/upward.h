/* The multipole expansions of a tree of sources.
 *
 * The tree is cut into a hundred or so branches. Each rank forms the expansions of its own branches,
 * and of those that its targets look into; the ranks then exchange the branches' roots alone. */
#ifndef LAYER_FMM_UPWARD_H
#define LAYER_FMM_UPWARD_H

#include "layer/fmm/interactions.h"

typedef struct {
    const Tree *tree;
    int order;       /* of every expansion; 0 if no rank needs any */
    size_t count;    /* of expansions */
    size_t branches; /* their roots take the first slots */
    size_t *slot;    /* of each cell's expansion, if it has one */
    size_t *root;    /* the cell in each of the first slots */
} Upward;

/* Finds the expansions that the lists call for. All ranks call it together. */
Upward upward_plan(const Tree *tree, const Interactions *lists, size_t list_count);
void upward_destroy(Upward *upward);

/* A new array [slot][expansion_size] for strength[component][point], in the tree's order.
 * All ranks call it together. */
double *upward_pass(const Upward *upward, const Green *green, bool single, const double *strength);

#endif
