#include "sphere/latitude.h"

#include "base/simd.h"
#include "sphere/legendre.h"

void SIMD_NAME(latitude_synthesize)(const LatitudeTable *table, const double *modes, double *spectrum) {
    const size_t width = table->width;
    memset(spectrum, 0, table->rings * width * sizeof *spectrum);
    for (size_t first = 0; first < table->rings; first += LANES) {
        const size_t lanes = table->rings - first < LANES ? table->rings - first : LANES;
        const double *legendre = table->values + first;
        for (int m = 0; m <= table->degree; m++) {
            Vec real = {0}, imaginary = {0};
            for (int n = m; n <= table->degree; n++, legendre += table->stride) {
                const Vec half = 0.5 * vec_load(legendre);
                real += modes[mode_index(n, m)] * half;
                imaginary -= modes[mode_index(n, -m)] * half;
            }
            for (size_t lane = 0; lane < lanes; lane++) {
                double *row = spectrum + (first + lane) * width;
                row[m] = m > 0 ? real[lane] : 2 * real[lane];
                if (m > 0) row[width - (size_t)m] = imaginary[lane];
            }
        }
    }
}

void SIMD_NAME(latitude_analyze)(const LatitudeTable *table, const double *weight, const double *spectrum,
                                 double *modes) {
    const size_t width = table->width, stride = table->stride;
    const double *legendre = table->values;
    double real[stride], imaginary[stride];
    memset(real, 0, sizeof real);
    memset(imaginary, 0, sizeof imaginary);
    for (int m = 0; m <= table->degree; m++) {
        for (size_t ring = 0; ring < table->rings; ring++) {
            real[ring] = weight[ring] * spectrum[ring * width + (size_t)m];
            if (m > 0) imaginary[ring] = weight[ring] * spectrum[(ring + 1) * width - (size_t)m];
        }
        for (int n = m; n <= table->degree; n++, legendre += stride) {
            Vec cosine = {0}, sine = {0};
            for (size_t first = 0; first < table->rings; first += LANES) {
                cosine += vec_load(legendre + first) * vec_load(real + first);
                sine -= vec_load(legendre + first) * vec_load(imaginary + first);
            }
            modes[mode_index(n, -m)] = vec_total(sine);
            modes[mode_index(n, m)] = vec_total(cosine);
        }
    }
}
