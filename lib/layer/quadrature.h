/* The singular integral of a kernel over a drop's own surface. */
#ifndef LAYER_QUADRATURE_H
#define LAYER_QUADRATURE_H

#include "layer/options.h"
#include "surface/surface.h"

typedef struct {
    const char *name;
    /* Whether a Green's function with these loops has the one that it needs. */
    bool (*has)(const Loops *loops);
    /* Tables that serve every surface on this grid. The sphere must outlive them. */
    void *(*create)(const Sphere *sphere, const LayerOptions *options);
    /* result[component][nodes] = the integral of a value, or the principal value of a flux, at the surface's
     * nodes. density[component][modes] holds the harmonics of q J, the strength per solid angle. It uses all
     * threads, unless it is called by several at once for different drops; the numbers are the same either
     * way. */
    void (*apply)(const void *rule, Kernel kernel, const Surface *surface, const double *density,
                  double *result);
    void (*destroy)(void *rule);
    /* result[2][component][nodes] = the flux, then the value, if that is much cheaper than one after the
     * other. Otherwise it returns false. May be NULL. */
    bool (*apply_both)(const void *rule, const Green *green, const Surface *surface, const double *density,
                       double *result);
} Quadrature;

extern const Quadrature spectral_quadrature, qbx_quadrature;

#endif
