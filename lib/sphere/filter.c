/* The filter of Fikl and Bodony. Generalised cross-validation is from Golub, Heath and Wahba, Technometrics
 * 21, 215 (1979). */
#include "sphere/filter.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

static double roughness(const Filter *filter, int n) {
    return pow((double)n * (n + 1), 2.0 * filter->power);
}

/* The squared size of the fields: in each degree, and in what no harmonic of the series holds. */
typedef struct {
    const Sphere *sphere;
    const double *roughness, *power; /* [degree + 1] */
    double unresolved;
} Spectrum;

/* The slope in log alpha of the logarithm of the cross-validation score, |residual|^2 / (nodes - trace)^2. */
static double score_slope(const Spectrum *spectrum, double log_alpha) {
    const double alpha = exp(log_alpha);
    double residual = spectrum->unresolved, residual_slope = 0;
    double freedom = (double)(spectrum->sphere->nodes - spectrum->sphere->modes), freedom_slope = 0;
    for (int n = 1; n <= spectrum->sphere->degree; n++) {
        const double kept = 1 / (1 + alpha * spectrum->roughness[n]);
        const double cut = alpha * spectrum->roughness[n] * kept;
        residual += cut * cut * spectrum->power[n];
        residual_slope += 2 * cut * cut * kept * spectrum->power[n];
        freedom += cut * (2 * n + 1);
        freedom_slope += cut * kept * (2 * n + 1);
    }
    return residual > 0 ? residual_slope / residual - 2 * freedom_slope / freedom : 1;
}

/* The first minimum of the score from below: the gentlest filter that the data call for. Bisecting the
 * slope finds it to rounding error, which keeps alpha a smooth function of the data. */
static double first_minimum(const Spectrum *spectrum) {
    double low = log(1e-16 / spectrum->roughness[spectrum->sphere->degree]), high = low;
    const double highest = log(1e-2 / spectrum->roughness[1]);
    while (high < highest && score_slope(spectrum, high) < 0) {
        low = high;
        high = fmin(high + 1, highest);
    }
    for (int halving = 0; halving < 48 && low < high; halving++) {
        const double middle = (low + high) / 2;
        if (score_slope(spectrum, middle) < 0)
            low = middle;
        else
            high = middle;
    }
    return exp(low);
}

static double cross_validate(const Filter *filter, const Sphere *sphere, size_t fields, const double *values,
                             const double *modes) {
    const size_t degrees = (size_t)sphere->degree + 1;
    SCOPED double *rough = NEW(double, degrees), *power = NEW(double, degrees);
    SCOPED double *resolved = SCRATCH(double, sphere->nodes);
    Spectrum spectrum = {sphere, rough, power, 0};
    for (int n = 0; n <= sphere->degree; n++) rough[n] = roughness(filter, n);
    for (size_t field = 0; field < fields; field++, modes += sphere->modes, values += sphere->nodes) {
        for (int n = 0; n <= sphere->degree; n++)
            for (int m = -n; m <= n; m++) power[n] += modes[mode_index(n, m)] * modes[mode_index(n, m)];
        sphere_synthesize(sphere, 1, modes, resolved);
        for (size_t i = 0; i < sphere->nodes; i++) {
            const double miss = values[i] - resolved[i];
            spectrum.unresolved += sphere->solid_angle[i / sphere->longitudes] * miss * miss;
        }
    }
    const double alpha = first_minimum(&spectrum);
    return alpha;
}

double filter_analyze(const Filter *filter, const Sphere *sphere, size_t fields, const double *values,
                      double *modes) {
    sphere_analyze(sphere, fields, values, modes);
    const double alpha =
        filter->cross_validate ? cross_validate(filter, sphere, fields, values, modes) : filter->alpha;
    if (alpha == 0 && filter->order < 0) return 0;
    for (int n = 1; n <= sphere->degree; n++) {
        const double kept = 1 / (1 + alpha * roughness(filter, n));
        for (size_t field = 0; field < fields; field++)
            for (int m = -n; m <= n; m++)
                modes[field * sphere->modes + mode_index(n, m)] *=
                    filter->order >= 0 && abs(m) > filter->order ? 0 : kept;
    }
    return alpha;
}
