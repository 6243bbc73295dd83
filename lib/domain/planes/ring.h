/* The waves of one length in domain/planes/slit_waves.h, and the vector loops that take them from points and
 * to points. */
#ifndef DOMAIN_PLANES_RING_H
#define DOMAIN_PLANES_RING_H

#include "domain/planes/reflection.h"

/* They fill a half circle, since the other half is their conjugate. */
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

/* Adds the block's share to sums[wave][2][component][term], which are those with the cosine and with the
 * sine. */
typedef void RingGather(const Ring *ring, const Block *block, double *sums);
ISA_DECLARE(RingGather, ring_gather);

/* Adds the ring's share to values[quantity][point]. */
typedef void RingScatter(const Ring *ring, size_t quantities, const Block *block,
                         double values[MOST_QUANTITIES][BLOCK]);
ISA_DECLARE(RingScatter, ring_scatter);

#endif
