/* The Green's function between two walls (Liron and Mochon, J. Eng. Math. 10, 287 (1976)). Among tiles within
 * range this is what is left beside the free kernel and the first image in each wall, which is smooth over a
 * width of the slit: domain/planes/slit_waves.h. Among the rest it is the whole: domain/planes/hele_shaw.h.
 */
#ifndef DOMAIN_PLANES_SLIT_H
#define DOMAIN_PLANES_SLIT_H

#include "domain/tiles.h"

typedef struct Slit Slit;

/* `lower` is the lower wall's image. It borrows that, the rules and the tiles. */
Slit *slit_create(const Green *lower, double width, NearRules *rules, const Tiles *tiles);
void slit_destroy(Slit *slit); /* NULL is allowed */

/* As tile_sums_add, from the harmonics alone. */
void slit_add(const Slit *slit, Kernel kernel, const double *density, double *result);

#endif
