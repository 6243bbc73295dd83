/* Passive mesh stabilisation: the tangential velocity that minimises the paper's functional on the
 * quadrilaterals between the rings of the harmonic grid,
 *
 *     F(v) = 1/2 sum_edges a [d/dt (r^2/h^2 + h^2/r^2)]^2 + beta/2 sum_cells a [d/dt log C]^2.
 *
 * r is an edge's length and h its natural length, held fixed in time; C is a cell's area over the sum of
 * its squared edges; a is the mean solid angle of the term's nodes. See share/doc/qbx.md. */
#ifndef MODEL_PASSIVE_H
#define MODEL_PASSIVE_H

#include "base/vec3.h"
#include "surface/surface.h"

#define PASSIVE_BETA 0.4

/* spacing[nodes], such that h^2 is the edge's squared length on the unit sphere times the mean spacing of
 * its two ends. It falls with the curvature, and is the squared radius on a sphere. */
void passive_spacing(const Surface *surface, double *spacing);

/* One of the squares in F: (sum of gradient[k] . v[node[k]])^2 / 2. */
typedef struct {
    size_t count, node[4];
    Vec3 gradient[4];
} PassiveTerm;

enum { TERMS_PER_NODE = 3 };

/* The terms of one ring's edges, and of the edges and cells between it and the next. Returns their number. */
size_t passive_terms(const Surface *surface, const double *spacing, size_t ring, PassiveTerm *terms);

/* motion[3][nodes] = (u.n) n + w, for u = velocity[3][nodes]. It is linear in u and smooth in the surface,
 * and a rigid motion added to u is added to it. NaN if the surface is not finite. Any thread may call it. */
void passive_velocity(const Surface *surface, const double *velocity, double *motion);

#endif
