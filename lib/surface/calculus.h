/* Derivatives and integrals along a surface. Fields to differentiate are given by their harmonics, and
 * results are at the nodes. */
#ifndef SURFACE_CALCULUS_H
#define SURFACE_CALCULUS_H

#include "surface/surface.h"

/* gradient[fields][3][nodes] and laplacian[fields][nodes] of modes[fields][modes]; laplacian may be NULL. */
void surface_differentiate(const Surface *surface, size_t fields, const double *modes, double *gradient,
                           double *laplacian);

/* The trace at one node of a gradient[3][3][nodes]: the surface divergence of its vector. */
static inline double gradient_trace(const double *gradient, size_t nodes, size_t node) {
    return gradient[node] + gradient[4 * nodes + node] + gradient[8 * nodes + node];
}

/* modes[modes] of J times the divergence of the tangential part of flux[3][nodes]. Its integral is exactly
 * zero. */
void surface_divergence(const Surface *surface, const double *flux, double *modes);

/* Between values[nodes] per area, and the harmonics of those times J, which are per solid angle. */
void surface_to_amount(const Surface *surface, size_t fields, const double *values, double *modes);
void surface_from_amount(const Surface *surface, size_t fields, const double *modes, double *values);

/* The symmetric 3 x 3 surface gradient of the normal at one node. Its trace is the curvature. */
void surface_shape_operator(const Surface *surface, size_t node, double tensor[9]);

/* component[nodes] = vector[3][nodes] . n */
void surface_normal_component(const Surface *surface, const double *vector, double *component);

/* The integral of values[nodes], and of a . b for vectors [3][nodes]. */
double surface_integral(const Surface *surface, const double *values);
double surface_inner_product(const Surface *surface, const double *a, const double *b);

/* Of the length of vector[3][nodes], over the area. */
double surface_root_mean_square(const Surface *surface, const double *vector);

/* The velocity of the centroid, (1/V) integral of (u.n)(x - centroid) dS, for u = velocity[3][nodes]. */
void surface_drop_velocity(const Surface *surface, const double *velocity, double drop_velocity[3]);

/* The symmetric traceless part of the integral of density[3][nodes] (x - centroid) dS. */
void surface_stresslet(const Surface *surface, const double *density, double stresslet[9]);

#endif
