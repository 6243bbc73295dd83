#include "sphere/longitude.h"

#include <fftw3.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

struct Fourier {
    size_t rings, longitudes, width;
    fftw_plan analysis_plan, synthesis_plan;
    double *analysis_matrix, *synthesis_matrix;
};

/* A matrix product beats FFTW on short series, and on lengths for which FFTW has no straight code. */
static bool prefers_matrix(size_t length, size_t width) {
    if (width <= 72) return true;
    for (size_t factor = 2; factor <= 13; factor++)
        while (length % factor == 0) length /= factor;
    return length > 1;
}

static void fill_matrices(Fourier *fourier) {
    const size_t length = fourier->longitudes, width = fourier->width;
    fourier->analysis_matrix = NEW_ROWS(double, length, width);
    fourier->synthesis_matrix = NEW_ROWS(double, width, length);
    for (size_t kept = 0; kept < width; kept++)
        for (size_t j = 0; j < length; j++) {
            const size_t slot = 2 * kept <= width ? kept : kept + length - width;
            const double angle = 2 * M_PI * (double)(slot * j % length) / (double)length;
            const double wave = 2 * slot <= length ? cos(angle) : sin(angle);
            fourier->analysis_matrix[j * width + kept] = wave;
            fourier->synthesis_matrix[kept * length + j] = 2 * slot % length == 0 ? wave : 2 * wave;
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

Fourier *fourier_create(size_t rings, size_t longitudes, int degree) {
    Fourier *fourier = NEW(Fourier, 1);
    fourier->rings = rings;
    fourier->longitudes = longitudes;
    fourier->width = 2 * (size_t)degree + 2;
    if (prefers_matrix(longitudes, fourier->width)) {
        fill_matrices(fourier);
    } else {
        fourier->width = longitudes;
        fourier->analysis_plan = plan_rings(fourier, FFTW_R2HC);
        fourier->synthesis_plan = plan_rings(fourier, FFTW_HC2R);
    }
    return fourier;
}

size_t fourier_width(const Fourier *fourier) {
    return fourier->width;
}

void fourier_destroy(Fourier *fourier) {
    if (fourier->analysis_plan) fftw_destroy_plan(fourier->analysis_plan);
    if (fourier->synthesis_plan) fftw_destroy_plan(fourier->synthesis_plan);
    FREE(fourier->analysis_matrix, fourier->synthesis_matrix, fourier);
}

void fourier_analyze(const Fourier *fourier, const double *values, double *spectrum) {
    if (fourier->analysis_matrix)
        dense_multiply(fourier->rings, fourier->longitudes, fourier->width, values, fourier->analysis_matrix,
                       spectrum);
    else
        fftw_execute_r2r(fourier->analysis_plan, (double *)values, spectrum);
}

void fourier_synthesize(const Fourier *fourier, const double *spectrum, double *values) {
    if (fourier->synthesis_matrix)
        dense_multiply(fourier->rings, fourier->width, fourier->longitudes, spectrum,
                       fourier->synthesis_matrix, values);
    else
        fftw_execute_r2r(fourier->synthesis_plan, (double *)spectrum, values);
}

void fourier_differentiate(const Fourier *fourier, double *spectrum) {
    const size_t length = fourier->width;
    for (double *row = spectrum; row < spectrum + fourier->rings * length; row += length) {
        row[0] = row[length / 2] = 0;
        for (size_t m = 1; m < length / 2; m++) {
            const double real = row[m];
            row[m] = -(double)m * row[length - m];
            row[length - m] = (double)m * real;
        }
    }
}
