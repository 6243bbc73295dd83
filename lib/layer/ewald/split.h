/* Ewald's split of the Stokes kernels into a part that ends at a cutoff and one with only long waves.
 *
 * The Stokeslet is (I laplacian - grad grad) r. Its smooth part replaces r by a B(r) whose slope is the
 * integral of Kaiser and Bessel's window w, which rises to 1 at the cutoff. With Gauss's window that would be
 * Hasimoto's split, J. Fluid Mech. 5, 317 (1959), which needs waves twice as short. With s = r^2 and P(s) =
 * B'/r, in cutoffs,
 *
 *     velocity = (2 P + 2 s P') f - 2 P' (r.f) r
 *     stress   = (6 P' + 4 s P'') (f r + r f + (r.f) I) - 8 P'' (r.f) r r
 *     pressure = -(10 P' + 4 s P'') (r.f)
 *
 * each over -8 pi. Their transforms are the free ones times W - k W'/2, where W is that of the window. */
#ifndef LAYER_EWALD_SPLIT_H
#define LAYER_EWALD_SPLIT_H

#include "layer/kernel.h"

enum { MOST_TERMS = 32 };

/* A polynomial on [-1, 1], lowest power first. */
typedef struct {
    size_t count;
    double term[MOST_TERMS];
} Series;

/* The one through values at Chebyshev's points, less the terms that are under `negligible`. */
Series series_fit(double (*function)(const void *context, double x), const void *context, double negligible);

/* The window I0(sharpness sqrt(1 - s)), over its integral from -1 to 1: its derivative of this order in s. */
double window_at(double sharpness, int order, double s);
/* Its transform W(k), for k below the sharpness. */
double window_transform(double sharpness, double k);

typedef struct {
    LayerQuantity quantity;
    double cutoff;
    double sharpness; /* also the largest wave number that counts, times the cutoff */
    Series smooth[2]; /* the factors above in their order, in 2 s - 1 */
} Split;

/* For sources of this mean number in a unit volume. */
Split split_create(LayerQuantity quantity, double tolerance, double density);

/* W - k W'/2, at a wave number. */
double split_filter(const Split *split, double k);

#endif
