/* The singular integral of a kernel over a drop's own surface. */
#ifndef LAYER_QUADRATURE_H
#define LAYER_QUADRATURE_H

#include "layer/options.h"
#include "surface/surface.h"

#include <stdbool.h>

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
    /* result[2][3][nodes] = the traction, then the velocity, if that is much cheaper than one after the
     * other. Otherwise it returns false. May be NULL. */
    bool (*apply_both)(const void *rule, const Surface *surface, const double *density, double *result);
} Quadrature;

extern const Quadrature spectral_quadrature;

#endif
