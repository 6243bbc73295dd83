/* The Green's function between two walls (Liron and Mochon, J. Eng. Math. 10, 287 (1976)), less the free
 * kernel and the first image in each wall. What is left is smooth over a width of the slit. Points are sorted
 * into tiles. Those of nearby tiles act through domain/planes/slit_waves.h, and the rest through
 * domain/planes/hele_shaw.h. */
#ifndef DOMAIN_PLANES_SLIT_H
#define DOMAIN_PLANES_SLIT_H

#include "layer/near.h"

typedef struct Slit Slit;

/* `lower` is the lower wall's image. The last three are as in Remainder.plan. */
Slit *slit_create(const Green *lower, double width, NearRules *rules, const Surface *surfaces,
                  const SumLayout *layout);
void slit_destroy(Slit *slit); /* NULL is allowed */

/* As Summation.apply, for density[drop][3][modes], the harmonics of q J. */
void slit_add(const Slit *slit, Kernel kernel, const double *density, double *result);

#endif
