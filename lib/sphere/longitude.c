#include "sphere/longitude.h"

#include <fftw3.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

struct Fourier {
    size_t rings, longitudes;
    fftw_plan analysis_plan, synthesis_plan;
    double *analysis_matrix, *synthesis_matrix;
};

/* A matrix product beats FFTW on short rings, and on lengths for which FFTW has no straight code. */
static bool prefers_matrix(size_t length) {
    if (length <= 72) return true;
    for (size_t factor = 2; factor <= 13; factor++)
        while (length % factor == 0) length /= factor;
    return length > 1;
}

static void fill_matrices(Fourier *fourier) {
    const size_t length = fourier->longitudes;
    fourier->analysis_matrix = NEW_ROWS(double, length, length);
    fourier->synthesis_matrix = NEW_ROWS(double, length, length);
    for (size_t slot = 0; slot < length; slot++)
        for (size_t j = 0; j < length; j++) {
            const double angle = 2 * M_PI * (double)(slot * j % length) / (double)length;
            const double wave = 2 * slot <= length ? cos(angle) : sin(angle);
            fourier->analysis_matrix[j * length + slot] = wave;
            fourier->synthesis_matrix[slot * length + j] = 2 * slot % length == 0 ? wave : 2 * wave;
        }
}

/* Estimated plans, since plans chosen by timing round differently from run to run. */
static fftw_plan plan_rings(const Fourier *fourier, fftw_r2r_kind kind) {
    const int length = (int)fourier->longitudes;
    const size_t size = fourier->rings * fourier->longitudes;
    double *arrays = SCRATCH(double, 2 * size);
    fftw_plan plan =
        fftw_plan_many_r2r(1, &length, (int)fourier->rings, arrays, NULL, 1, length, arrays + size, NULL, 1,
                           length, &kind, FFTW_ESTIMATE | FFTW_UNALIGNED | FFTW_PRESERVE_INPUT);
    free(arrays);
    return plan;
}

Fourier *fourier_create(size_t rings, size_t longitudes) {
    Fourier *fourier = NEW(Fourier, 1);
    fourier->rings = rings;
    fourier->longitudes = longitudes;
    if (prefers_matrix(longitudes)) {
        fill_matrices(fourier);
    } else {
        fourier->analysis_plan = plan_rings(fourier, FFTW_R2HC);
        fourier->synthesis_plan = plan_rings(fourier, FFTW_HC2R);
    }
    return fourier;
}

void fourier_destroy(Fourier *fourier) {
    if (fourier->analysis_plan) fftw_destroy_plan(fourier->analysis_plan);
    if (fourier->synthesis_plan) fftw_destroy_plan(fourier->synthesis_plan);
    free(fourier->analysis_matrix);
    free(fourier->synthesis_matrix);
    free(fourier);
}

static void transform(const Fourier *fourier, fftw_plan plan, const double *matrix, const double *from,
                      double *to) {
    if (matrix)
        dense_multiply(fourier->rings, fourier->longitudes, fourier->longitudes, from, matrix, to);
    else
        fftw_execute_r2r(plan, (double *)from, to);
}

void fourier_analyze(const Fourier *fourier, const double *values, double *spectrum) {
    transform(fourier, fourier->analysis_plan, fourier->analysis_matrix, values, spectrum);
}

void fourier_synthesize(const Fourier *fourier, const double *spectrum, double *values) {
    transform(fourier, fourier->synthesis_plan, fourier->synthesis_matrix, spectrum, values);
}

void fourier_differentiate(const Fourier *fourier, double *spectrum) {
    const size_t length = fourier->longitudes;
    for (double *row = spectrum; row < spectrum + fourier->rings * length; row += length) {
        row[0] = row[length / 2] = 0;
        for (size_t m = 1; m < length / 2; m++) {
            const double real = row[m];
            row[m] = -(double)m * row[length - m];
            row[length - m] = (double)m * real;
        }
    }
}
