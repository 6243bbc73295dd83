/* The flow between two walls, far from its source. It is that of a dipole in a Hele-Shaw cell, up to terms
 * that fall as exp(-pi distance / width). */
#ifndef DOMAIN_PLANES_HELE_SHAW_H
#define DOMAIN_PLANES_HELE_SHAW_H

#include "domain/tiles.h"

/* The distance along the walls from which that holds to the tolerance. */
double hele_shaw_range(double width, double tolerance);

/* As slit_waves_add, but for the whole kernel, among the tiles that are out of range. */
void hele_shaw_add(Kernel kernel, double width, const Tiles *tiles, const Points *sources,
                   const Points *targets, double *result);

#endif
