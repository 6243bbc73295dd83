/* The remainder of domain/planes/slit.h as a Fourier integral along the walls. Each wave is reflected to and
 * fro in closed form, so the time goes with the sources plus the targets, and with the square of their span.
 */
#ifndef DOMAIN_PLANES_SLIT_WAVES_H
#define DOMAIN_PLANES_SLIT_WAVES_H

#include "domain/planes/reflection.h"
#include "domain/tiles.h"

typedef struct {
    double width;     /* the walls lie at 0 and here along the last axis */
    double span;      /* no source is further from a target, along the walls */
    double clearance; /* no image of the second order is nearer to a target, across them */
    double tolerance;
} WaveRange;

/* Adds this rank's share, among tiles within range, to result[component * targets->stride + target]. sources
 * and targets have an entry for each tile, and results are in the order of the tiles. */
void slit_waves_add(Kernel kernel, const WaveRange *range, const Tiles *tiles, const Points *sources,
                    const Points *targets, double *result);

/* The rest are the vector loops behind it, which take the waves from points and to points. */

/* The waves of one length. They fill a half circle, since the other half is their conjugate. */
typedef struct {
    double k, weight, width;
    size_t waves;
    double *turns;        /* [waves][2]: the wave vector over 2 pi */
    double *coefficients; /* [quantity][term][waves][2]: of the cosine and the sine; NULL on another rank */
} Ring;

/* Points that are taken together, and the sums that each wave takes of the sources. */
enum { BLOCK = 64, MOMENTS = 3 * WAVE_TERMS };

/* Up to BLOCK points, with the last repeated, but at no strength, to fill whole vectors. */
typedef struct {
    size_t count, padded;
    double place[3][BLOCK]; /* along the walls from a common origin, and the height */
    double vector[3][BLOCK];
} Block;

/* Adds the share of blocks[count] to sums[wave][2][component][term], which are those with the cosine and with
 * the sine. */
typedef void RingGather(const Ring *ring, size_t count, const Block *blocks, double *sums);
ISA_DECLARE(RingGather, ring_gather);

/* Adds the share of those of rings[count] that this rank holds to values[quantity][point]. */
typedef void RingScatter(size_t count, const Ring *rings, size_t quantities, const Block *block,
                         double values[MOST_QUANTITIES][BLOCK]);
ISA_DECLARE(RingScatter, ring_scatter);

#endif
