/* Where the fluid has boundaries, a kernel is the free-space one plus a remainder that is smooth on the
 * drops. The layer adds that remainder for every source and target, a drop's own nodes included. It must
 * leave the whole symmetric, for the adjoint to hold, and a velocity free of divergence. */
#ifndef LAYER_REMAINDER_H
#define LAYER_REMAINDER_H

#include "layer/near.h"

typedef struct Remainder Remainder;
struct Remainder {
    const char *name;
    bool (*has)(const Green *green);
    double margin; /* the near rules that it is given meet the layer's tolerance times this */
    /* Does the work that depends on the positions alone. The layout's sources are the nodes of the surfaces,
     * and its skip_own_group says only that they are the targets too. All but the layout itself outlive the
     * plan. */
    void *(*plan)(const Remainder *remainder, NearRules *rules, const Surface *surfaces,
                  const SumLayout *layout);
    /* As coupling_add, for the remainder of the kernel. */
    void (*apply)(void *plan, Kernel kernel, const double *density, const double *strength, double *result);
    void (*destroy)(void *plan);
    /* It adds the free-space kernel too, as far as that is needed, but for a drop's action on its own nodes.
     */
    bool whole;
    /* It may miss its tolerance on the top harmonics of a density, so a rough layer's error has no bound. */
    bool needs_smooth_density;
};

#endif
