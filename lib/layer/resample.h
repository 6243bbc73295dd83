/* Tables for evaluating a surface and its density together on rings of points, which both the
 * spectral quadrature and the graded polar rule are made of. The loops are in resample_vector.h. */
#ifndef LAYER_RESAMPLE_H
#define LAYER_RESAMPLE_H

#include "sphere/legendre.h"

/* The fields are x, then q J. Each order m has a cosine and a sine term for each of them. */
enum { FIELDS = 6, TERMS = 2 * FIELDS };

/* cos(m phi) and sin(m phi) at the longitudes of the first quadrant, phi = 2 pi k / longitudes. */
typedef struct {
    int degree;
    size_t longitudes;   /* even */
    size_t quadrant;     /* the number of k, from 0 to longitudes / 4 */
    double *values;      /* [quadrant + WAVE_PADDING][degree + 1][2] */
    const float *narrow; /* the same, in the same block */
} Waves;

enum { WAVE_PADDING = 2 };

/* The caller frees `values`. */
Waves waves_create(int degree, size_t longitudes);

/* packed[legendre_count][TERMS] from coefficients that lie at modes[field][mode * stride]. */
void resample_pack(int degree, const double *const modes[FIELDS], size_t stride, double *packed);

/* A new array: `packed` in single precision. */
float *resample_narrow(int degree, const double *packed);

#endif
