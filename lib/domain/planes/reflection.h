/* One Fourier wave exp(i k.x) of the flow between two walls. At the distance d from either wall, its own part
 * of any quantity is exp(-k d) (a + b k d), so each quantity has four terms: a and b of the lower wall, and
 * of the upper. */
#ifndef DOMAIN_PLANES_REFLECTION_H
#define DOMAIN_PLANES_REFLECTION_H

#include "layer/kernel.h"
#include <complex.h>

enum { WAVE_TERMS = 4, MOST_QUANTITIES = 6 };

/* The velocity; the stress as xx, yy, zz, yz, zx, xy; or the pressure. */
static inline size_t wave_quantities(Kernel kernel) {
    return kernel.quantity == LAYER_FLUX ? MOST_QUANTITIES : kernel_components(kernel);
}

/* What turns the free flow on the walls into the reflections after the first, for the parts that are even and
 * odd about the middle of the slit. */
typedef struct {
    double k;
    double across[2][2][2]; /* for the velocity in the plane of k and the normal */
    double sideways[2];
} Reflection;

Reflection reflection_create(double k, double width);

/* Sets terms[quantity][term], for the flow of forces f at unit viscosity. moments[component][term] are the
 * sums of f exp(-i k.y) exp(-k d) times 1 or k d, and `direction` is that of k. */
void reflect_wave(const Reflection *reflection, Kernel kernel, const double direction[2],
                  double complex moments[3][WAVE_TERMS], double complex terms[MOST_QUANTITIES][WAVE_TERMS]);

#endif
