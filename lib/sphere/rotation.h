/* Rotates harmonic series, in O(degree^3) operations. */
#ifndef SPHERE_ROTATION_H
#define SPHERE_ROTATION_H

#include "base/isa.h"
#include "sphere/legendre.h"

/* Fields are rotated in bundles, laid out as [mode][BUNDLE]. */
enum { BUNDLE = 8 };

typedef struct {
    int degree;
    double *swap; /* the nonzero entries of the map that exchanges x and z, degree by degree, row by row */
} Rotator;

Rotator *rotator_create(int degree);
void rotator_destroy(Rotator *rotator);

/* Gives the series of g(s) = f(R s), for an orthogonal R that takes the north pole to (theta, phi). */
void rotator_apply(const Rotator *rotator, double theta, double phi, const double *bundle, double *rotated);

/* The loop behind it, given cos and sin of m times each of its two turns about z, as [2][degree + 1][2]. */
typedef void RotateBundle(const Rotator *rotator, const double *turns, const double *bundle, double *rotated);
ISA_DECLARE(RotateBundle, rotate_bundle);

/* Row m of degree n in `swap` couples to the orders first, first + 2, ... up to n, taken with the sign
 * of m. */
static inline int swap_first_order(int n, int m) {
    return m >= 0 ? (n + m) % 2 : 2 - (n - m + 1) % 2;
}

#endif
