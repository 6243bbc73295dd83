/* Gathers a surface's grid at a thin film. A Moebius map of the unit sphere draws the nodes towards one
 * point, and leaves the shape as it is and the cells square. */
#ifndef SURFACE_GATHER_H
#define SURFACE_GATHER_H

#include "surface/surface.h"

/* Near the point (theta, phi) the spacing is multiplied by `factor`, and at its antipode divided by it. */
typedef struct {
    double theta, phi, factor;
} Gathering;

/* modes[3][sphere->modes] of the gathered surface. */
void gather_surface(const Surface *surface, const Gathering *gathering, const Sphere *sphere, double *modes);

#endif
