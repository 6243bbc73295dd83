/* The single layer of all the drops together: each drop's own quadrature, plus a summation over the
 * other drops' nodes, plus near corrections, plus the domain's remainder. Ranks share the work, and each gets
 * the whole result. */
#ifndef LAYER_LAYER_H
#define LAYER_LAYER_H

#include "layer/kernels/stokes.h"
#include "layer/options.h"
#include "surface/surface.h"

typedef struct Layer Layer;

/* The sphere must outlive the layer. */
Layer *layer_create(const Sphere *sphere, size_t drops, const LayerOptions *options);
void layer_destroy(Layer *layer);

/* Takes these sound surfaces, which must not change until the next call. */
void layer_set(Layer *layer, const Surface *surfaces);

/* Makes it periodic on this lattice, if that is one, from the next call of layer_set. */
void layer_set_lattice(Layer *layer, const Lattice *lattice);

/* Fails with STATUS_BAD_INPUT, naming the domain or the quadrature, if either lacks this Green's function. To
 * apply one that they lack aborts. */
Status layer_admits(const Layer *layer, const Green *green);

/* result[drop][component][nodes] = the integral of a value, or the principal value of a flux, against
 * density[drop][component][nodes]. */
void layer_apply(Layer *layer, Kernel kernel, const double *density, double *result);

/* The same without each drop's own quadrature. */
void layer_apply_between(Layer *layer, Kernel kernel, const double *density, double *result);

/* The velocity of the density n vanishes, so what a drop's own quadrature makes of it is error. For each
 * drop that is `wanted`, sets residual[drop] to the root mean square of that velocity, and to 0 for the rest.
 */
void layer_residuals(Layer *layer, const bool *wanted, double *residual);

/* value[component][count] and, unless it is NULL, pressure[count] of the layer at points[3][count], which may
 * lie anywhere. */
void layer_probe(Layer *layer, const Green *green, const double *density, size_t count, const double *points,
                 double *value, double *pressure);

#endif
