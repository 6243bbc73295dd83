/* Fits a smooth surface to a mesh or to bare points. share/doc/shapes.md says how. */
#ifndef SURFACE_FIT_FIT_H
#define SURFACE_FIT_FIT_H

#include "surface/fit/mesh.h"
#include "surface/shape.h"

typedef struct {
    Shape shape;
    size_t points, strays; /* that are distinct, and that were left out */
    bool of_faces;         /* the vertices alone did not tell the shape */
    /* Distances in the root mean square, over the radius: of the points or the faces from the shape, and of
     * the curved faces from the flat ones. */
    double misfit, bulge;
} Fit;

/* Tidies the mesh. Fails with STATUS_BAD_INPUT and the cause, and
 * with nothing to release, unless it is one closed surface that is star-shaped. */
Status fit_surface(Mesh *mesh, Fit *fit);

#endif
