/* Tables for evaluating a surface and its density together on rings of points, which both the
 * spectral quadrature and the graded polar rule are made of. The loops are in loops/resample.h. */
#ifndef LAYER_RESAMPLE_H
#define LAYER_RESAMPLE_H

#include "sphere/legendre.h"

/* cos(m phi) and sin(m phi) at the longitudes of the first quadrant, phi = 2 pi k / longitudes. */
typedef struct {
    int degree;
    size_t longitudes; /* even */
    size_t quadrant;   /* the number of k, from 0 to longitudes / 4 */
    double *values;    /* [quadrant + WAVE_PADDING][degree + 1][2] */
    float *narrow;     /* the same */
} Waves;

enum { WAVE_PADDING = 2 };

Waves waves_create(int degree, size_t longitudes);
void waves_release(const Waves *waves);

/* The fields are x, then q J. Sets packed[legendre_count][cosine or sine][fields] from coefficients that lie
 * at modes[field * field_step + mode * mode_step]. */
void resample_pack(int degree, size_t fields, const double *modes, size_t field_step, size_t mode_step,
                   double *packed);

#endif
