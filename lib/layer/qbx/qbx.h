/* Nystrom quadrature by expansion (QBX) on Gauss-Legendre quadrilaterals; see share/doc/qbx.md.
 * In all functions `rule` comes from qbx_quadrature.create, and density[3][modes] holds the harmonics
 * of q J. They use threads as Quadrature.apply does. */
#ifndef LAYER_QBX_QBX_H
#define LAYER_QBX_QBX_H

#include "layer/quadrature.h"
#include "surface/nearest.h"

extern const Quadrature qbx_quadrature;

typedef enum { SIDE_INNER = -1, SIDE_OUTER = 1 } Side;

/* The single layer's limit at one point of the surface. */
typedef struct {
    double pressure;
    double gradient[3][3];   /* [i][k] = d u_i / d x_k */
    double hessian[3][3][3]; /* [i][k][l] = d^2 u_i / d x_k d x_l */
} Limit;

/* limits[nodes], from one side. */
void qbx_limits(const void *rule, const Surface *surface, const double *density, Side side, Limit *limits);

/* velocity[3][count] = the single layer at the points that surface_nearest gave these feet. */
void qbx_velocity_near(const void *rule, const Surface *surface, const double *density, size_t count,
                       const Foot *feet, double *velocity);

#endif
