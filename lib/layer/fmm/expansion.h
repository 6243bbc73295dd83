/* Series of solid harmonics, for any kernel that follows from the derivatives of Laplace potentials.
 *
 * Scalar sources s at y set up one potential, sum s / |x - y|. Vector sources f set up four: phi = sum f / |x
 * - y|, and psi = sum (y - c).f / |x - y| about the center c of a cell.
 *
 * With C(n, m) + i S(n, m) = r^n P(n, m)(cos theta) exp(i m phi) / (n + m)!, of the offset from the center
 * in units of the cell's radius, and with the unnormalised Legendre function P:
 *   - a multipole expansion holds the sums over the sources of C and S times the strengths;
 *   - a local expansion holds the a and b of the sum of w(m) (a C + b S), with w(0) = 1 and else w = 2.
 * Both are laid out as [mode_index(n, +m for C or -m for S)][potential], for n up to their order.
 *
 * The four potentials are those of Tornberg and Greengard, J. Comput. Phys. 227, 1613 (2008). */
#ifndef LAYER_FMM_EXPANSION_H
#define LAYER_FMM_EXPANSION_H

#include "layer/tree.h"
#include "sphere/legendre.h"

enum { VECTOR_POTENTIALS = 4, PSI = 3, HIGHEST_ORDER = 36 };

/* Beyond this order the harmonics are too small for single precision. */
enum { HIGHEST_SINGLE_ORDER = 22 };

static inline size_t potentials_of(const Green *green) {
    return green->components == 1 ? 1 : VECTOR_POTENTIALS;
}

/* Calls an inline function with the number of potentials as a constant first argument. */
#define FOR_POTENTIALS(potentials, function, ...)                                                            \
    ((potentials) == 1 ? function(1, __VA_ARGS__) : function(VECTOR_POTENTIALS, __VA_ARGS__))

static inline size_t expansion_size(size_t potentials, int order) {
    return potentials * mode_count(order);
}

/* Adds the sources to the cell's multipole expansion. */
typedef void FormMultipole(const Cell *cell, size_t potentials, const Points *sources, int order,
                           double *multipole);
ISA_DECLARE(FormMultipole, form_multipole);
ISA_DECLARE(FormMultipole, form_multipole_single);

typedef enum { MULTIPOLE_TO_MULTIPOLE, MULTIPOLE_TO_LOCAL, LOCAL_TO_LOCAL } Translation;

/* The terms that a translation needs at least: degrees up to `from` and `to`, and |m| up to `width`
 * about the line between the centers. */
typedef struct {
    unsigned char from, to, width;
} Orders;

typedef struct {
    const Cell *cell;
    const double *expansion;
    Orders orders;
} Origin;

/* Adds the origins' expansions to the target's. Neighbours in the list are taken together at the
 * highest of their orders, so sort it, and let each expansion reach the highest order in the list. */
typedef void Translate(Translation translation, size_t potentials, size_t count, const Origin *origins,
                       const Cell *target, double *expansion);
ISA_DECLARE(Translate, translate);

ISA_DECLARE(EvaluateSeries, evaluate_series);
ISA_DECLARE(EvaluateSeries, evaluate_series_single);

/* Sets gradient[mode][axis][potential], up to order - 1, of a local expansion whose modes lie `stride` apart.
 * Lengths are in units of the radius. */
void differentiate_local(size_t potentials, int order, const double *local, size_t stride, double *gradient);

/* Adds the kernel's sum that a local expansion stands for to result[component * stride + target]. */
void evaluate_local(Kernel kernel, bool single, const Cell *cell, int order, const double *local,
                    const Points *targets, double *result);

#endif
