/* Half the integral over a surface of its squared distance to another. */
#ifndef COST_OUTLINE_H
#define COST_OUTLINE_H

#include "surface/surface.h"

/* Adds weight times its shape derivative to derivative[nodes], unless that is NULL. Call it on one thread at
 * a time. */
double outline_miss(const Surface *surface, const Surface *target, double weight, double *derivative);

#endif
