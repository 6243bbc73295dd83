/* The terms of the cost, and their derivatives in the shape. With j = u.n - normal_target, the centroid
 * c, its target d, rho = x - c and the moment M, summed over the drops that have the target:
 *
 *     running   normal_velocity/2 integral of j^2 dS + track/2 |c - d(t)|^2 + effort/2 sum of a(t)^2
 *     closing   final/2 |c - d|^2 + shape/2 |M - M_d|^2 + volume/2 (V - V_d)^2
 *
 * An unsteady J is the time integral of the first plus the second at the end; a static J is their sum.
 * A derivative is a density G on a surface, with dJ = integral of G (dx.n) dS. */
#ifndef EVOLVE_COST_H
#define EVOLVE_COST_H

#include "evolve/problem.h"
#include "surface/surface.h"

/* velocity is [drop][3][nodes]. */
double cost_running(const Problem *problem, const Surface *surfaces, const double *velocity, double time);
double cost_closing(const Problem *problem, const Surface *surfaces);

/* The rest concern one drop, with velocity[3][nodes], and add to an array [nodes]. */

/* The derivative of the running cost in u.n: normal_velocity j. */
void cost_add_velocity_derivative(const Problem *problem, const Surface *surface, const double *velocity,
                                  double *derivative);

/* The shape derivative of the running cost, given the surface gradient[3][3][nodes] of the velocity:
 * normal_velocity (u.grad j + curvature j (j/2 - u.n)) + track (c - d).rho / V. */
void cost_add_running_derivative(const Problem *problem, size_t drop, const Surface *surface,
                                 const double *velocity, const double *gradient, double time,
                                 double *derivative);

/* final (c - d).rho / V + shape (M - M_d):(rho rho - M) / V + volume (V - V_d) */
void cost_add_closing_derivative(const Problem *problem, size_t drop, const Surface *surface,
                                 double *derivative);

#endif
