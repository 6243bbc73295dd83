/* The part with only long waves: the sources are spread on a mesh along the lattice's edges, transformed,
 * filtered, and read at the targets. This is the spectral Ewald method of Lindbo and Tornberg, J. Comput.
 * Phys. 229, 8994 (2010). Its window is Kaiser and Bessel's too. */
#ifndef LAYER_EWALD_MESH_H
#define LAYER_EWALD_MESH_H

#include "layer/ewald/split.h"
#include "layer/lattice.h"

enum { WIDEST_WINDOW = 16 };

/* A field on it is [size[0]][size[1]][row], where a row has room for a window that overhangs its end. */
typedef struct {
    Lattice lattice;
    size_t size[3], row;
    size_t width; /* of the window, in spacings */
    double sharpness;
    size_t terms;
    double window[MOST_TERMS]
                 [WIDEST_WINDOW]; /* a Series for each point under it, in the place between two points */
    void *forward, *back;         /* FFTW's plans */
} Mesh;

/* On one thread at a time. */
Mesh *mesh_create(const Lattice *lattice, const Split *split, double tolerance);
void mesh_destroy(Mesh *mesh); /* NULL is allowed */

/* Adds the sum, times -8 pi, to result[component * targets->stride + target]. All the points lie in the cell.
 */
void mesh_add(const Mesh *mesh, const Split *split, const Points *sources, const Points *targets,
              double *result);

/* The rest are its vector loops. */

/* Adds the sources to the planes from `first` up to `last` of fields[3]. */
typedef void MeshSpread(const Mesh *mesh, const Points *sources, size_t first, size_t last,
                        double *const *fields);
ISA_DECLARE(MeshSpread, mesh_spread);

/* Sets values[count] at a point, from fields[count] whose rows repeat their start past their end. They come
 * in threes. */
typedef void MeshRead(const Mesh *mesh, Vec3 point, size_t count, double *const *fields, double *values);
ISA_DECLARE(MeshRead, mesh_read);

#endif
