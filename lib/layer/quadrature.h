/* The singular integral of a kernel over a drop's own surface. */
#ifndef LAYER_QUADRATURE_H
#define LAYER_QUADRATURE_H

#include "layer/options.h"
#include "surface/surface.h"

typedef struct {
    /* Tables that serve every surface on this grid. The sphere must outlive them. */
    void *(*create)(const Sphere *sphere, const LayerOptions *options);
    /* result[3][nodes] = the integral of the velocity kernel, or the principal value of the traction
     * kernel, at the surface's nodes. density[3][modes] holds the harmonics of q J, the force per
     * solid angle. It uses all threads, unless it is called by several at once for different drops;
     * the numbers are the same either way. */
    void (*apply)(const void *rule, Kernel kernel, const Surface *surface, const double *density,
                  double *result);
    void (*destroy)(void *rule);
} Quadrature;

extern const Quadrature spectral_quadrature;

#endif
