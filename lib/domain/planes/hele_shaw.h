/* The remainder of domain/planes/slit.h far from the source. There the whole flow is that of a dipole in a
 * Hele-Shaw cell, up to terms that fall as exp(-pi distance / width). */
#ifndef DOMAIN_PLANES_HELE_SHAW_H
#define DOMAIN_PLANES_HELE_SHAW_H

#include "layer/kernel.h"

/* The distance along the walls from which that holds to the tolerance. */
double hele_shaw_range(double width, double tolerance);

/* Adds this rank's share of the sum to result[component * targets->stride + target]. The walls lie at 0 and
 * `width` along the last axis. */
void hele_shaw_add(Kernel kernel, double width, const Points *sources, const Points *targets, double *result);

#endif
