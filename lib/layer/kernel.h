/* A kernel is one quantity of a Green's function, which describes itself to the quadratures and summations.
 * Below, r = x - y runs from a source y to a target x. */
#ifndef LAYER_KERNEL_H
#define LAYER_KERNEL_H

#include <stdbool.h>

#include "base/isa.h"
#include "base/vec3.h"

typedef enum {
    LAYER_VALUE,    /* goes as 1/r, and has the components of the density */
    LAYER_FLUX,     /* likewise as 1/r^2, through the target's normal; across a layer it gains the density */
    LAYER_PRESSURE, /* a scalar that goes as 1/r^2, for probes alone */
    LAYER_QUANTITIES
} LayerQuantity;

enum { MOST_COMPONENTS = 3 };

typedef struct Green Green;

typedef struct {
    const Green *green;
    LayerQuantity quantity;
} Kernel;

/* Points that each carry the strength of a source, or the normal of a target, which only a flux reads.
 * Component k of point i is at [k * stride + i]. */
typedef struct {
    size_t count, stride;
    const double *position, *vector;
} Points;

typedef struct PolarRings PolarRings;
typedef struct SpectralFields SpectralFields;
typedef struct Expansion Expansion;
typedef struct Cell Cell;

/* Evaluates three local expansions of fmm/expansion.h, held as series[mode][3][potential], at the targets.
 * Adds the one potential of expansion i, or else e.phi + psi with e the offset in units of the radius, to
 * values[i][target]. */
typedef void EvaluateSeries(const Cell *cell, size_t potentials, int order, const double *series,
                            const Points *targets, double *values);

/* The loops of layer/loops, compiled with one Green's function. Those that it lacks are NULL. Each runs on
 * the calling thread. */
typedef struct {
    /* Adds `factor` times the sum over all sources to result[component * targets->stride + target].
     * Distances in the denominators are raised to at least `core` > 0, so that a pair which an accurate rule
     * later replaces stays small enough to be subtracted again. */
    void (*pairs)(Kernel kernel, const Points *sources, const Points *targets, double core, double factor,
                  double *result);
    /* Adds the share of nodes first..last - 1 and their images to result[component][nodes], on `ring` of the
     * northern half and on its mirror ring. */
    void (*spectral)(Kernel kernel, const SpectralFields *fields, size_t ring, size_t first, size_t last,
                     double *result);
    /* These two set sums[component], in the Green's function's frame and without its constant. */
    void (*polar)(LayerQuantity quantity, const PolarRings *rings, double *sums);
    void (*expansion)(LayerQuantity quantity, const Expansion *expansion, size_t run_count,
                      const Points *runs, double *sums);
} Loops;

struct Green {
    const char *name;
    size_t components;                 /* of the density: 1 or 3 */
    double constant[LAYER_QUANTITIES]; /* in front of its formulas */
    /* Its formulas take the axes in this order, and measure heights along the last from the origin. */
    size_t frame[3];
    double origin;
    const Loops *loops[ISAS], *single_loops[ISAS]; /* the second need no expansion */

    /* For fmm/expansion.h. Turns the sources' own moments into its multipole expansion; NULL if they are. */
    void (*from_moments)(const Green *green, const Cell *cell, const Points *sources, int order,
                         double *multipole);
    /* Adds to values[3][target] from a local expansion and its gradient, which it may overwrite. Returns the
     * factor, besides the constant, that makes them the quantity. */
    double (*from_local)(LayerQuantity quantity, EvaluateSeries *evaluate, const Cell *cell, int order,
                         const double *local, double *gradient, const Points *targets, double *values);
};

static inline size_t kernel_components(Kernel kernel) {
    return kernel.quantity == LAYER_PRESSURE ? 1 : kernel.green->components;
}

static inline double kernel_constant(Kernel kernel) {
    return kernel.green->constant[kernel.quantity];
}

/* Where the k-th component in the frame lies, in a field of so many. */
static inline size_t kernel_place(Kernel kernel, size_t components, size_t k) {
    return components == 1 ? 0 : kernel.green->frame[k];
}

static inline const Loops *kernel_loops(Kernel kernel, bool single) {
    return (single ? kernel.green->single_loops : kernel.green->loops)[isa_current()];
}

#endif
