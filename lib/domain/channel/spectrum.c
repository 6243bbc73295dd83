#include "domain/channel/spectrum.h"

#include <math.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/pivoted.h"
#include "sphere/legendre.h"

/* Each panel of wave numbers ends this many times further out than it starts. The singularity at 0 then lets
 * a Gauss rule's error fall ninefold with each node. */
static const double PANEL_RATIO = 4, GAIN_PER_NODE = 9;

/* The first panel is short enough for the terms of A and B to fall so fast. */
static const double EXPONENT_PER_POWER = 4.5;

static void add_panel(Spectrum *spectrum, size_t count, double start, double end) {
    const size_t first = spectrum->count;
    spectrum->count += count;
    spectrum->k = RESIZE(double, spectrum->k, spectrum->count);
    spectrum->weight = RESIZE(double, spectrum->weight, spectrum->count);
    gauss_legendre(count, spectrum->k + first, spectrum->weight + first);
    for (size_t i = first; i < spectrum->count; i++) {
        spectrum->k[i] = start + (end - start) * (1 - spectrum->k[i]) / 2;
        spectrum->weight[i] *= (end - start) / 2;
    }
}

/* Gauss nodes, with weights that are exact for the first even powers, and for those times log k. Nodes that
 * crowd towards 0 would meet the pressure of long waves, which grows as 1/k. An error in the flux through the
 * walls adds a pressure of order 1/k^2, so the powers start from that one, whose finite part is harmless. */
static void add_first_panel(Spectrum *spectrum, size_t powers, double end) {
    const size_t count = 2 * powers;
    add_panel(spectrum, count, 0, end);
    SCOPED double *values = SCRATCH_ROWS(double, count, count), *exact = SCRATCH(double, count),
                  *parts = SCRATCH(double, count);
    for (size_t j = 0; j < powers; j++) {
        const double power = 2 * (double)j - 2;
        exact[2 * j] = end / (power + 1);
        exact[2 * j + 1] = -exact[2 * j] / (power + 1);
        for (size_t i = 0; i < count; i++) {
            values[i * count + 2 * j] = pow(spectrum->k[i] / end, power);
            values[i * count + 2 * j + 1] = values[i * count + 2 * j] * log(spectrum->k[i] / end);
        }
    }
    SCOPED_BY(pivoted_release) const Pivoted fit = pivoted_create(count, count, values, 1e-14);
    dense_multiply(1, count, fit.rank, exact, fit.project, parts);
    dense_multiply(1, fit.rank, count, parts, fit.expand, spectrum->weight);
}

/* The nodes that a Gauss rule needs for cos(x t) over -1 < t < 1. Its error is near J_2n(x), which Kapteyn
 * bounds. */
static double nodes_for_waves(double x, double exponent) {
    double n = floor(x) + 1;
    while (n * (acosh(n / x) - sqrt(1 - pow(x / n, 2))) < exponent) n++;
    return n / 2;
}

Spectrum spectrum_create(const SpectrumRange *range) {
    Spectrum spectrum = {0};
    const double first = fmin(range->decay / 2, 2 / range->span);
    add_first_panel(&spectrum, (size_t)ceil(range->exponent / EXPONENT_PER_POWER) + 2, first);
    const int panels = (int)ceil(log(range->top / first) / log(PANEL_RATIO));
    for (int i = 0; i < panels; i++) {
        const double start = first * pow(range->top / first, (double)i / panels),
                     end = first * pow(range->top / first, (i + 1.0) / panels);
        const double exponent = range->exponent * (1 - start / range->top);
        const double count =
            fmax(exponent / log(GAIN_PER_NODE), nodes_for_waves(range->span * (end - start) / 2, exponent));
        add_panel(&spectrum, (size_t)ceil(count) + 1, start, end);
    }
    return spectrum;
}

void spectrum_release(const Spectrum *spectrum) {
    free(spectrum->k);
    free(spectrum->weight);
}

/* transform[-top..top]: those of exp(i m angle) / sqrt(1 + x^2) at unit scale, which are real. For m <= 0 the
 * path closes round the branch cut, where the trapezoidal rule reaches the rounding error. The rest follow
 * from a recurrence, which is stable that way. */
static void transform_basis(double k, int top, double *transform) {
    const double step = 0.25 / sqrt(1 + k / 4), last = acosh(1 + 40 / k);
    for (int m = 0; m <= top; m++) transform[-m] = 0;
    for (int i = 0; i * step < last; i++) {
        const double ratio = -pow(tanh(i * step / 2), 2);
        double term = (i == 0 ? 1 : 2) * step * exp(-k * cosh(i * step));
        for (int m = 0; m <= top && fabs(term) > 1e-290; m++, term *= ratio) transform[-m] += term;
    }
    for (int m = 0; m < top; m++)
        transform[m + 1] = (4 * (k - m) * transform[m] - (2 * m - 1) * transform[m - 1]) / (2 * m + 1);
}

LineRule line_rule_create(const Spectrum *spectrum, double scale, size_t count) {
    const size_t waves = spectrum->count;
    const int top = (int)(count / 2);
    const LineRule rule = {count, SCRATCH(double, count), SCRATCH_ROWS(double, count, 2 * waves),
                           SCRATCH_ROWS(double, 2 * waves, count)};
    SCOPED double *basis = SCRATCH_ROWS(double, waves, count),
                  *parts = SCRATCH_ROWS(double, 2 * count, count);
    for (size_t wave = 0; wave < waves; wave++)
        transform_basis(spectrum->k[wave] * scale, top, basis + wave * count + top);
    for (size_t j = 0; j < count; j++) {
        const double angle = 2 * M_PI * ((double)j - top) / (double)count;
        const double size = scale / cos(angle / 2) / (double)count;
        rule.x[j] = scale * tan(angle / 2);
        for (size_t m = 0; m < count; m++) {
            parts[m * count + j] = size * cos(((double)m - top) * angle);
            parts[(count + m) * count + j] = -size * sin(((double)m - top) * angle);
        }
    }
    for (size_t part = 0; part < 2; part++)
        dense_multiply(waves, count, count, basis, parts + part * count * count,
                       rule.backward + part * waves * count);
    for (size_t row = 0; row < 2 * waves; row++)
        for (size_t j = 0; j < count; j++) {
            rule.forward[j * 2 * waves + row] = rule.backward[row * count + j];
            rule.backward[row * count + j] *= spectrum->weight[row % waves] / M_PI;
        }
    return rule;
}

void line_rule_release(const LineRule *rule) {
    free(rule->x);
    free(rule->forward);
    free(rule->backward);
}
