/* What bounds the fluid. A domain's Green's function is the free-space one plus a remainder that is smooth on
 * the drops, such as the images in a wall. The layer adds that remainder for every source and target, a
 * drop's own nodes included. It must leave the whole symmetric, for the adjoint to hold, and be free of
 * divergence. */
#ifndef LAYER_DOMAIN_H
#define LAYER_DOMAIN_H

#include "layer/options.h"
#include "layer/summation.h"
#include "surface/surface.h"

struct Domain {
    /* Tables that serve every surface on this grid. The sphere must outlive them. */
    void *(*create)(const Sphere *sphere, const LayerOptions *options);
    void (*destroy)(void *tables);
    /* Does the work that depends on the positions alone. The layout's sources are the nodes of the surfaces,
     * and its skip_own_group does not apply. The surfaces and the layout's arrays outlive the plan. */
    void *(*plan)(void *tables, const Surface *surfaces, const SumLayout *layout);
    /* As Summation.apply, for the remainder of the kernel. density[drop][3][modes] holds the harmonics of q
     * J, for targets that need a finer rule than the sum over `strength`. */
    void (*apply)(void *plan, Kernel kernel, const double *density, const double *strength, double *result);
    void (*destroy_plan)(void *plan);
};

#endif
