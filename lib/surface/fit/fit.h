/* Fits a smooth surface to a mesh or to bare points. share/doc/shapes.md says how. */
#ifndef SURFACE_FIT_FIT_H
#define SURFACE_FIT_FIT_H

#include "surface/fit/mesh.h"
#include "surface/shape.h"

typedef struct {
    Shape shape;
    size_t points; /* that are distinct */
    double misfit; /* their distance from the shape in the root mean square, over its radius */
} Fit;

/* Welds the mesh, whose corners must be among its vertices. Fails with STATUS_BAD_INPUT and the cause, and
 * with nothing to release, unless it is one closed surface that is star-shaped. */
Status fit_surface(Mesh *mesh, Fit *fit);

#endif
