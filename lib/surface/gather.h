/* Gathers a surface's grid at a thin film. A Moebius map of the unit sphere draws the nodes towards one
 * point, and leaves the shape as it is and the cells square. */
#ifndef SURFACE_GATHER_H
#define SURFACE_GATHER_H

#include "surface/surface.h"
#include "surface/wall.h"

/* Near the point (theta, phi) the spacing is multiplied by `factor`, and at its antipode divided by it. */
typedef struct {
    double theta, phi, factor;
} Gathering;

/* Sets gatherings[count]: for each drop the one that suits its thinnest film, or the factor 1 if it has none
 * that is worth it. Returns whether any has. */
bool gather_plan(const Surface *surfaces, size_t count, const Walls *walls, Gathering *gatherings);

/* modes[3][sphere->modes] of the gathered surface. */
void gather_surface(const Surface *surface, const Gathering *gathering, const Sphere *sphere, double *modes);

#endif
