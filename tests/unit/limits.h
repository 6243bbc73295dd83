/* One-sided limits of the single layer's derivatives, from probes beside the surface. */
#ifndef TESTS_LIMITS_H
#define TESTS_LIMITS_H

#include "layer/layer.h"

typedef struct {
    double pressure;
    double gradient[3][3];   /* [i][k] = d u_i / d x_k */
    double hessian[3][3][3]; /* [i][k][l] = d^2 u_i / d x_k d x_l */
} Limit;

/* At a node of a lone drop of radius near 1, for density[3][nodes]. The side is 1 outside, and -1 inside. The
 * layer needs its tightest tolerance. */
Limit limit_at(Layer *layer, const Surface *surface, const double *density, size_t node, double side);

#endif
