/* One drop's surface: a map x from the unit sphere, and its geometry at the grid's nodes. */
#ifndef SURFACE_SURFACE_H
#define SURFACE_SURFACE_H

#include <stdbool.h>

#include "base/isa.h"
#include "sphere/sphere.h"

typedef struct {
    const Sphere *sphere;
    double *modes;     /* [3][modes] */
    double *points;    /* [3][nodes] */
    double *normal;    /* [3][nodes], outward */
    double *curvature; /* [nodes]: the sum of the principal curvatures, 2 on the unit sphere */
    double *jacobian;  /* [nodes]: J, area over solid angle */
    double *weight;    /* [nodes]: sums to the area */

    /* For surface/calculus.h, with a and b among theta and phi. */
    double *dual;        /* [2][3][nodes]: the surface gradients of theta and of phi */
    double *second_form; /* [3][nodes]: -n.x_ab, in the order of a jet */
    double *connection;  /* [2][nodes]: the surface Laplacians of theta and of phi */

    double area, volume;
    double centroid[3];
    double moment[9]; /* (1/V) integral of (x - centroid)(x - centroid) dV */

    double reach;                      /* no point lies further from the centroid */
    double least_stretch, top_stretch; /* the extreme singular values of the map's derivative */
    double anisotropy;                 /* the largest ratio of the two at one node */
} Surface;

/* An array of surfaces on one grid, which must outlive them. */
Surface *surfaces_create(const Sphere *sphere, size_t count);
void surfaces_destroy(Surface *surfaces, size_t count);

/* Sets the harmonics, [3][modes] or [count][3][modes], and computes all the rest. */
void surface_set(Surface *surface, const double *modes);
void surfaces_set(Surface *surfaces, size_t count, const double *modes);

/* A copy that is moved by the shift. It borrows whatever that leaves as it is, and has its own release. */
Surface surface_moved(const Surface *surface, Vec3 shift);
void surface_moved_release(const Surface *moved);

/* Whether the geometry is finite and the surface is neither inside out nor folded over. */
bool surface_is_sound(const Surface *surface);

/* That of the sphere of the same volume. */
double surface_radius(const Surface *surface);

/* The spectral tail: the root mean square of the top two degrees (of those above 1) over that of
 * degree 1. */
double surface_tail(const Surface *surface);

/* The rest are the vector loops behind surface_set. */

/* Fills one ring's nodes from jets[3][JET_SECOND_ORDER][nodes], and widens the range of the stretch. */
typedef void SurfaceSetRing(const Surface *surface, const double *jets, size_t ring, double *least_stretch,
                            double *top_stretch, double *anisotropy);
ISA_DECLARE(SurfaceSetRing, surface_set_ring);

/* Sets the area, volume, centroid, moment and reach from the nodes and the stretch. */
typedef void SurfaceSetMeasures(Surface *surface);
ISA_DECLARE(SurfaceSetMeasures, surface_set_measures);

#endif
