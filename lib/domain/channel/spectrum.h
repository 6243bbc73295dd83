/* Quadratures along a channel: over the wave numbers k, and for the Fourier transform along a line. */
#ifndef DOMAIN_CHANNEL_SPECTRUM_H
#define DOMAIN_CHANNEL_SPECTRUM_H

#include <stddef.h>

typedef struct {
    size_t count;
    double *k, *weight;
} Spectrum;

typedef struct {
    double exponent; /* the error is exp(-exponent) */
    double top;      /* the integrand falls evenly in its logarithm, and reaches that error here */
    double span;     /* it oscillates as cos(k x), with x up to this */
    double decay;    /* its poles are no nearer to 0 */
} SpectrumRange;

/* For an integrand A + B log k over k > 0, with A and B even and analytic. */
Spectrum spectrum_create(const SpectrumRange *range);
void spectrum_release(const Spectrum *spectrum);

/* The flow of point forces on a line, times sqrt(x^2 + scale^2), is analytic even at infinity. So few points
 * x = scale tan(angle/2), at equal steps of the angle, interpolate it along the whole line (Boyd, J. Comput.
 * Phys. 69, 112 (1987)). For a force at x0 and at the distance b from the line, the error falls by
 * |x0 + i (b - scale)| / |x0 + i (b + scale)| with every two points. */
typedef struct {
    size_t count; /* odd */
    double *x;
    double *forward; /* [count][2][waves]: from values to the transform's real and imaginary part */
    double
        *backward; /* [2][waves][count]: from the transform of a force on the line, to forces at the points */
} LineRule;

LineRule line_rule_create(const Spectrum *spectrum, double scale, size_t count);
void line_rule_release(const LineRule *rule);

#endif
