/* The neck of a drop that is pinching off. */
#ifndef SURFACE_NECK_H
#define SURFACE_NECK_H

#include "surface/surface.h"

/* The radius of the thinnest neck, between the nodes too; infinite if there is none thinner than `widest`. A
 * neck is a saddle whose sharper bend closes round into a tube, which the rim of a dimple does not. */
double surface_neck(const Surface *surface, double widest);

#endif
