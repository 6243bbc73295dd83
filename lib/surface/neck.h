/* The neck of a drop that is pinching off. */
#ifndef SURFACE_NECK_H
#define SURFACE_NECK_H

#include "surface/surface.h"

/* Half the least thickness of the drop at a saddle of its surface, between the nodes too; infinite if that is
 * above `widest`. */
double surface_neck(const Surface *surface, double widest);

#endif
