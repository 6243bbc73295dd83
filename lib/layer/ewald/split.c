#include "layer/ewald/split.h"

#include "sphere/legendre.h"

Series series_fit(double (*function)(const void *context, double x), const void *context, double negligible) {
    double chebyshev[MOST_TERMS] = {0};
    for (size_t i = 0; i < MOST_TERMS; i++) {
        const double x = cos(M_PI * ((double)i + 0.5) / MOST_TERMS),
                     value = function(context, x) * 2 / MOST_TERMS;
        double now = 1, before = x;
        for (size_t n = 0; n < MOST_TERMS; n++) {
            chebyshev[n] += value * now / (n > 0 ? 1 : 2);
            const double next = 2 * x * now - before;
            before = now;
            now = next;
        }
    }
    /* Rounding leaves a floor of noise, so the first two small terms end it. */
    Series series = {.count = 2};
    const double least = fmax(negligible, 1e-15 * (fabs(chebyshev[0]) + fabs(chebyshev[1])));
    while (series.count + 1 < MOST_TERMS &&
           fabs(chebyshev[series.count]) + fabs(chebyshev[series.count + 1]) > least)
        series.count++;
    double powers[2][MOST_TERMS + 1] = {
        {1}, {0, 1}}; /* of two Chebyshev polynomials, by the parity of their degree */
    for (size_t n = 0; n < series.count; n++) {
        double *own = powers[n % 2];
        for (size_t i = 0; n > 1 && i <= n; i++) own[i] = (i > 0 ? 2 * powers[1 - n % 2][i - 1] : 0) - own[i];
        for (size_t i = 0; i <= n; i++) series.term[i] += chebyshev[n] * own[i];
    }
    return series;
}

double window_at(double sharpness, int order, double s) {
    const double quarter = sharpness * sharpness / 4;
    double term = sharpness / (2 * sinh(sharpness)), sum = 0;
    for (int m = 1; m <= order; m++) term *= -quarter / m;
    for (int m = 1; fabs(term) > 1e-17 * fabs(sum); m++) {
        sum += term;
        term *= quarter * (1 - s) / (m * (m + order));
    }
    return sum;
}

double window_transform(double sharpness, double k) {
    const double y = sqrt(sharpness * sharpness - k * k);
    return sinh(y) / y * sharpness / sinh(sharpness);
}

enum { GAUSS_POINTS = 32 };

typedef struct {
    const Split *split;
    size_t part;
    double nodes[GAUSS_POINTS], weights[GAUSS_POINTS];
} Factor;

/* P is the integral of w(s t^2) over t from -1 to 1. */
static double factor_at(const void *context, double x) {
    static const double OF[LAYER_QUANTITIES][2][5] = {/* P, P', s P', P'' and s P'' */
                                                      {{2, 0, 2, 0, 0}, {0, -2, 0, 0, 0}},
                                                      {{0, 6, 0, 0, 4}, {0, 0, 0, -8, 0}},
                                                      {{0, -10, 0, 0, -4}, {0}}};
    const Factor *factor = context;
    const double s = (x + 1) / 2, *of = OF[factor->split->quantity][factor->part];
    const double by_order[3] = {of[0], of[1] + s * of[2], of[3] + s * of[4]};
    double sum = 0;
    for (size_t i = 0; i < GAUSS_POINTS / 2; i++) {
        const double square = factor->nodes[i] * factor->nodes[i];
        double weight = 2 * factor->weights[i];
        for (int order = 0; order < 3; order++, weight *= square)
            if (by_order[order] != 0)
                sum += by_order[order] * weight * window_at(factor->split->sharpness, order, s * square);
    }
    return sum;
}

/* The sharpness is each kernel's margin, plus a little more than -log(tolerance). the_sum_meets_its_tolerance
 * holds them, in test_box.c. */
static const double MARGIN[LAYER_QUANTITIES] = {3.6, 5.6, 5.6}, GROWTH = 1.12;

/* The sources in a cubed cutoff, over the sharpness to the power 3/2, at which the two parts take the least
 * time. */
static const double BALANCE = 0.45;

Split split_create(LayerQuantity quantity, double tolerance, double density) {
    const double sharpness = MARGIN[quantity] - GROWTH * log(fmax(tolerance, 1e-14));
    Split split = {quantity, cbrt(BALANCE * pow(sharpness, 1.5) / density), .sharpness = sharpness};
    Factor factor = {.split = &split};
    gauss_legendre(GAUSS_POINTS, factor.nodes, factor.weights);
    for (; factor.part < 2; factor.part++)
        split.smooth[factor.part] = series_fit(factor_at, &factor, tolerance);
    return split;
}

double split_filter(const Split *split, double k) {
    const double c = split->sharpness, square = pow(k * split->cutoff, 2),
                 y = sqrt(fmax(c * c - square, 1e-4)), grown = exp(y), odd = grown - 1 / grown,
                 even = grown + 1 / grown;
    return (odd / y + square * (y * even - odd) / (2 * y * y * y)) * c / (2 * sinh(c));
}
