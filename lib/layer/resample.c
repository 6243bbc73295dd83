#include "layer/resample.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

Waves waves_create(int degree, size_t longitudes) {
    const size_t quadrant = longitudes / 4 + 1, orders = (size_t)degree + 1;
    const size_t count = 2 * orders * (quadrant + WAVE_PADDING);
    double *values = NEW(double, count);
    float *narrow = SCRATCH(float, count);
    SCOPED double *circle = SCRATCH(double, 2 * longitudes);
    for (size_t k = 0; k < longitudes; k++) {
        circle[2 * k] = cos(2 * M_PI * (double)k / (double)longitudes);
        circle[2 * k + 1] = sin(2 * M_PI * (double)k / (double)longitudes);
    }
    for (size_t k = 0; k < quadrant; k++)
        for (size_t m = 0, turn = 0; m < orders; m++) {
            memcpy(values + 2 * (k * orders + m), circle + 2 * turn, 2 * sizeof *circle);
            turn += turn + k < longitudes ? k : k - longitudes;
        }
    for (size_t i = 0; i < count; i++) narrow[i] = (float)values[i];
    return (Waves){degree, longitudes, quadrant, values, narrow};
}

void waves_release(const Waves *waves) {
    FREE(waves->values, waves->narrow);
}

void resample_pack(int degree, size_t fields, const double *modes, size_t field_step, size_t mode_step,
                   double *packed) {
    for (int m = 0; m <= degree; m++)
        for (int n = m; n <= degree; n++, packed += 2 * fields) {
            const double *cosine = modes + mode_step * mode_index(n, m),
                         *sine = modes + mode_step * mode_index(n, -m);
            for (size_t field = 0; field < fields; field++) {
                packed[field] = cosine[field * field_step];
                packed[fields + field] = m > 0 ? sine[field * field_step] : 0;
            }
        }
}
