/* The half of a harmonic transform that runs around the rings: unnormalised real Fourier transforms
 * between values[rings][longitudes] and the spectra of sphere/latitude.h. */
#ifndef SPHERE_LONGITUDE_H
#define SPHERE_LONGITUDE_H

#include <stddef.h>

typedef struct Fourier Fourier;

/* For series up to this degree. */
Fourier *fourier_create(size_t rings, size_t longitudes, int degree);
/* The length of a ring's spectrum, which on a fine grid may leave out orders that the series lack. */
size_t fourier_width(const Fourier *fourier);
void fourier_destroy(Fourier *fourier);

void fourier_analyze(const Fourier *fourier, const double *values, double *spectrum);
void fourier_synthesize(const Fourier *fourier, const double *spectrum, double *values);

/* Replaces a spectrum by that of the derivative in phi. */
void fourier_differentiate(const Fourier *fourier, double *spectrum);

#endif
