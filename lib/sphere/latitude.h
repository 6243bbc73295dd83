/* The half of a harmonic transform that runs along the meridians. */
#ifndef SPHERE_LATITUDE_H
#define SPHERE_LATITUDE_H

#include <stddef.h>

#include "base/isa.h"

/* P(n, m) or a derivative at each ring, as values[legendre_count][stride]. The stride is a multiple of
 * every vector width, and the padding is zero. */
typedef struct {
    int degree;
    size_t rings, stride, width;
    double *values;
} LatitudeTable;

/* A spectrum is [rings][width] in FFTW's half-complex order: the real part of order m at m, and
 * the imaginary part at width - m. */
typedef void LatitudeSynthesis(const LatitudeTable *table, const double *modes, double *spectrum);
typedef void LatitudeAnalysis(const LatitudeTable *table, const double *weight, const double *spectrum,
                              double *modes);
ISA_DECLARE(LatitudeSynthesis, latitude_synthesize);
ISA_DECLARE(LatitudeAnalysis, latitude_analyze);

#endif
