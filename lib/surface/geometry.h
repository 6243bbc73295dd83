/* The loops over the nodes behind surface_set. */
#ifndef SURFACE_GEOMETRY_H
#define SURFACE_GEOMETRY_H

#include "base/isa.h"
#include "surface/surface.h"

/* Fills one ring's nodes from jets[3][JET_SECOND_ORDER][nodes], and widens the range of the stretch. */
typedef void SurfaceSetRing(const Surface *surface, const double *jets, size_t ring, double *least_stretch,
                            double *top_stretch);
ISA_DECLARE(SurfaceSetRing, surface_set_ring);

/* Sets the area, volume, centroid, moment and reach from the nodes and the stretch. */
typedef void SurfaceSetMeasures(Surface *surface);
ISA_DECLARE(SurfaceSetMeasures, surface_set_measures);

#endif
