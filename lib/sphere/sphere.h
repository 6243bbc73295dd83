/* A grid on the unit sphere, and the transforms between its nodes and the harmonics of
 * sphere/legendre.h. The grid of degree p has p + 1 Gauss rings from north to south and 2p + 2
 * longitudes from phi = 0; node = ring * longitudes + longitude. Any thread may transform. */
#ifndef SPHERE_SPHERE_H
#define SPHERE_SPHERE_H

#include "base/vec3.h"
#include "sphere/legendre.h"

typedef struct SphereTables SphereTables;

typedef struct {
    int degree; /* of the series */
    size_t modes, rings, longitudes, nodes;
    double *theta, *sin_theta, *cos_theta; /* [rings] */
    double *solid_angle;                   /* [rings]: a node's share of 4 pi */
    Recurrence *recurrence;
    SphereTables *tables;
} Sphere;

/* Create and destroy on one thread at a time: FFTW's planner asks for that. */
Sphere *sphere_create(int degree);
/* Series of `degree` on the grid of grid_degree >= degree. */
Sphere *sphere_create_fine(int degree, int grid_degree);
void sphere_destroy(Sphere *sphere);

double sphere_phi(const Sphere *sphere, size_t longitude);
Vec3 sphere_point(const Sphere *sphere, size_t node);

/* values[fields][nodes] to modes[fields][modes], and back. */
void sphere_analyze(const Sphere *sphere, size_t fields, const double *values, double *modes);
void sphere_synthesize(const Sphere *sphere, size_t fields, const double *modes, double *values);

/* modes[modes] of the divergence of a tangential field, given as parts[2][nodes] along growing theta and phi.
 * It is taken by parts, against the gradients of the harmonics, so degree 0 is exactly zero. It overwrites
 * the parts. */
void sphere_divergence(const Sphere *sphere, double *parts, double *modes);

/* to[fields][nodes] on one grid from values[fields][nodes] on another, through their harmonics unless the
 * grids are alike. */
void sphere_resample(const Sphere *from, size_t fields, const double *values, const Sphere *sphere,
                     double *to);

/* A jet holds a field and its partial derivatives, as [part][nodes]. */
enum { JET_VALUE, JET_THETA, JET_PHI, JET_THETA_THETA, JET_THETA_PHI, JET_PHI_PHI };
enum { JET_FIRST_ORDER = 3, JET_SECOND_ORDER = 6 };

/* Fills the first `parts` parts of one field's jet. Needs a sphere from sphere_create. */
void sphere_jet(const Sphere *sphere, const double *modes, size_t parts, double *jet);

#endif
