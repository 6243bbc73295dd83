/* At the distance b from a line, and with K0 and K1 taken at k b, the transform of I/r + r r/r^3 is
 *
 *     xx: 4 K0 - 2 k b K1      xa and ax: -2 i k K0 r_a      ac: 2 K0 delta_ac + 2 k K1 r_a r_c / b
 *
 * which is real once the x components of the velocity and the force are both multiplied by i. */
#include "domain/channel/response.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "layer/kernels/stokes.h"

/* Levels to a doubling: of the top wave number, of the span, and of a rule's points. */
static const double TOP_STEPS = 6, SPAN_STEPS = 2, COUNT_STEPS = 12;

/* Responses that are kept without a user: those of the true and the rough layers, and the ones before. */
enum { MOST_IDLE = 4 };

struct KeptRule {
    LineRule rule;
    int scale;
    KeptRule *next;
};

Levels response_levels(const Section *section, const SpectrumRange *range) {
    return (Levels){(int)ceil(range->exponent), (int)ceil(TOP_STEPS * log2(range->top / section->decay)),
                    (int)ceil(SPAN_STEPS * log2(range->span * section->decay))};
}

/* Their series up to 2, and beyond it the trapezoidal rule on their integrals over exp(-u^2). */
static void bessel_k(double x, double *k0, double *k1) {
    *k0 = *k1 = 0;
    if (x > 2) {
        const double step = 0.3, ratio = exp(-step * step);
        double weight = 2 * step * exp(-x), factor = ratio;
        for (int i = 0; i <= 20; i++, weight *= factor, factor *= ratio * ratio) {
            const double square = i * step * i * step,
                         term = (i == 0 ? 0.5 : 1) * weight / sqrt(2 * x + square);
            *k0 += term;
            *k1 += term * (1 + square / x);
        }
        return;
    }
    const double euler = 0.57721566490153286;
    double term = 1, logarithm = -log(x / 2) - euler;
    for (int n = 1; term > 1e-18; n++) {
        *k0 += term * logarithm;
        *k1 += term * (1 - 2 * (n - 1) * logarithm) / x;
        term *= x * x / (4 * n * n);
        logarithm += 1.0 / n;
    }
}

static void line_kernel(double k, Spot at, Spot source, double kernel[3][3]) {
    const double r[3] = {0, at.y - source.y, at.z - source.z}, b = sqrt(r[1] * r[1] + r[2] * r[2]);
    double k0 = 0, k1 = 0;
    bessel_k(k * b, &k0, &k1);
    kernel[0][0] = 4 * k0 - 2 * k * b * k1;
    for (size_t a = 1; a < 3; a++) {
        kernel[0][a] = 2 * k * k0 * r[a];
        kernel[a][0] = -kernel[0][a];
        for (size_t c = 1; c < 3; c++) kernel[a][c] = (a == c ? 2 * k0 : 0) + 2 * k * k1 * r[a] * r[c] / b;
    }
}

/* The factor on a component of a vector field in a mirror. The first bit of a symmetry says that the x
 * component is odd in y, and the second that it is odd in z. */
static double parity(size_t symmetry, size_t component, size_t mirror) {
    const size_t odd = (symmetry ^ component) & mirror;
    return odd == 1 || odd == 2 ? -1 : 1;
}

/* The rows of the fit are the three components at each check, and then the leak through the walls. That
 * drives a flux along the channel which is 1/k times as large, and is weighed as the speed of that flux. */
static size_t row_count(const Outline *outline) {
    return 3 * outline->check_count + 1;
}

/* Weighs columns[count][rows], and fills in their leaks. */
static void weigh_rows(const Section *section, const Outline *outline, double k, size_t symmetry,
                       size_t count, double *columns) {
    const size_t rows = row_count(outline);
    const double per_leak = symmetry == 0 ? MIRRORS * sqrt(section->perimeter) / (k * section->area) : 0;
    for (size_t i = 0; i < outline->check_count; i++) {
        const Check *check = &outline->checks[i];
        const double root = sqrt(check->weight);
        for (double *column = columns; column < columns + count * rows; column += rows) {
            double *u = column + 3 * i;
            column[rows - 1] += per_leak * check->weight * (check->normal.y * u[1] + check->normal.z * u[2]);
            for (size_t a = 0; a < 3; a++) u[a] *= root;
        }
    }
}

/* A new array [symmetry][source][3][rows]: the velocity of each force, with its mirror images. */
static double *flows_of_sources(const Outline *outline, double k) {
    const size_t rows = row_count(outline), count = 3 * outline->source_count;
    double *flows = NEW_ROWS(double, MIRRORS *count, rows);
    for (size_t j = 0; j < outline->source_count; j++)
        for (size_t i = 0; i < outline->check_count; i++)
            for (size_t mirror = 0; mirror < MIRRORS; mirror++) {
                double kernel[3][3];
                line_kernel(k, outline->checks[i].at, spot_mirror(outline->sources[j], mirror), kernel);
                for (size_t symmetry = 0; symmetry < MIRRORS; symmetry++)
                    for (size_t c = 0; c < 3; c++) {
                        double *u = flows + (symmetry * count + 3 * j + c) * rows + 3 * i;
                        const double factor = STOKES.constant[LAYER_VALUE] * parity(symmetry, c, mirror);
                        for (size_t a = 0; a < 3; a++) u[a] += factor * kernel[a][c];
                    }
            }
    return flows;
}

/* A new array [sample][3][rows]: what the walls must do about a unit velocity at each. */
static double *flows_of_samples(const Outline *outline, size_t symmetry) {
    const size_t rows = row_count(outline);
    double *flows = NEW_ROWS(double, 3 * outline->sample_count, rows);
    const double *weight = outline->interpolation;
    for (size_t mirror = 0; mirror < MIRRORS; mirror++)
        for (size_t i = 0; i < outline->check_count; i++)
            for (size_t j = 0; j < outline->sample_count; j++, weight++)
                for (size_t c = 0; c < 3; c++)
                    flows[(3 * j + c) * rows + 3 * i + c] -= parity(symmetry, c, mirror) * *weight;
    return flows;
}

/* Each of fits[MIRRORS] takes the samples, in place of the rows. */
static void fit_wave(const Section *section, const Outline *outline, double k, double cut, Pivoted *fits) {
    const size_t rows = row_count(outline), forces = 3 * outline->source_count,
                 samples = 3 * outline->sample_count;
    SCOPED double *flows = flows_of_sources(outline, k);
    for (size_t symmetry = 0; symmetry < MIRRORS; symmetry++) {
        double *columns = flows + symmetry * forces * rows;
        SCOPED double *wanted = flows_of_samples(outline, symmetry);
        weigh_rows(section, outline, k, symmetry, forces, columns);
        weigh_rows(section, outline, k, symmetry, samples, wanted);
        Pivoted *fit = &fits[symmetry];
        *fit = pivoted_create(forces, rows, columns, cut);
        SCOPED double *of_rows = fit->project;
        fit->project = SCRATCH_ROWS(double, samples, fit->rank);
        dense_multiply(samples, rows, fit->rank, wanted, of_rows, fit->project);
    }
}

static Response *response_create(const Section *section, Levels levels) {
    const SpectrumRange range = {levels.exponent, section->decay * exp2(levels.top / TOP_STEPS),
                                 exp2(levels.span / SPAN_STEPS) / section->decay, section->decay};
    Response response = {levels, range.top, section->outline(section, range.top, range.exponent),
                         spectrum_create(&range), .users = 0};
    response.fits = NEW(Pivoted, MIRRORS * response.spectrum.count);
#pragma omp parallel for schedule(dynamic)
    for (size_t wave = 0; wave < response.spectrum.count; wave++)
        fit_wave(section, &response.outline, response.spectrum.k[wave], fmax(exp(-range.exponent), 1e-14),
                 response.fits + MIRRORS * wave);
    return DUPLICATE(Response, &response, 1);
}

static void response_destroy(Response *response) {
    for (size_t i = 0; i < MIRRORS * response->spectrum.count; i++) pivoted_release(&response->fits[i]);
    while (response->rules) {
        SCOPED KeptRule *kept = response->rules;
        response->rules = kept->next;
        line_rule_release(&kept->rule);
    }
    free(response->fits);
    spectrum_release(&response->spectrum);
    free(response->outline.samples);
    free(response->outline.sources);
    free(response->outline.checks);
    free(response->outline.interpolation);
    free(response);
}

Response *response_take(Response **list, const Section *section, Levels levels) {
    Response *found = NULL;
    size_t idle = 0;
    for (Response **link = list; *link;) {
        Response *response = *link;
        const bool wanted = memcmp(&response->levels, &levels, sizeof levels) == 0;
        if (!wanted && (response->users > 0 || ++idle <= MOST_IDLE)) {
            link = &response->next;
            continue;
        }
        *link = response->next;
        if (wanted)
            found = response;
        else
            response_destroy(response);
    }
    if (!found) found = response_create(section, levels);
    found->users++;
    found->next = *list;
    return *list = found;
}

void response_return(Response *response) {
    response->users--;
}

void responses_destroy(Response *list) {
    while (list) {
        Response *next = list->next;
        response_destroy(list);
        list = next;
    }
}

const LineRule *response_rule(Response *response, double scale, double count) {
    const int level = (int)lround(log(scale) / log(RULE_SCALE_RATIO));
    const size_t points = (size_t)exp2(ceil(COUNT_STEPS * log2(fmax(count, 3))) / COUNT_STEPS) | 1U;
    KeptRule **link = &response->rules;
    while (*link && ((*link)->scale != level || (*link)->rule.count != points)) link = &(*link)->next;
    if (!*link) {
        const KeptRule kept = {line_rule_create(&response->spectrum, pow(RULE_SCALE_RATIO, level), points),
                               level, NULL};
        *link = DUPLICATE(KeptRule, &kept, 1);
    }
    return &(*link)->rule;
}

/* From values at the four mirror images to the parts with each symmetry, times 4; and back. */
static void butterfly(double values[MIRRORS]) {
    const double a = values[0] + values[1], b = values[0] - values[1], c = values[2] + values[3],
                 d = values[2] - values[3];
    memcpy(values, (double[]){a + c, b + d, a - c, b - d}, MIRRORS * sizeof *values);
}

/* One wave of a field on some lines, as rows[symmetry][count][2][line][3] of real numbers. */
typedef struct {
    size_t count, lines, waves;
    double *rows;
} Folded;

/* Multiplying x by i swaps its real and imaginary part, and changes the sign of one. */
static double *folded_at(const Folded *folded, size_t symmetry, size_t item, size_t line, size_t component,
                         size_t part) {
    const size_t row = (symmetry * folded->count + item) * 2 + (component == 0 ? 1 - part : part);
    return folded->rows + (row * folded->lines + line) * 3 + component;
}

static void fold(const double *field, const Folded *folded) {
    const size_t stride = 6 * folded->lines * folded->waves;
    for (size_t item = 0; item < folded->count; item++, field += (MIRRORS - 1) * stride)
        for (size_t line = 0; line < folded->lines; line++)
            for (size_t i = 0; i < 6; i++, field += folded->waves) {
                double values[MIRRORS] = {field[0], field[stride], field[2 * stride], field[3 * stride]};
                butterfly(values);
                for (size_t s = 0; s < MIRRORS; s++)
                    *folded_at(folded, s ^ (i / 2), item, line, i / 2, i % 2) =
                        (i == 1 ? -0.25 : 0.25) * values[s];
            }
}

static void unfold(const Folded *folded, double *field) {
    const size_t stride = 6 * folded->lines * folded->waves;
    for (size_t item = 0; item < folded->count; item++, field += (MIRRORS - 1) * stride)
        for (size_t line = 0; line < folded->lines; line++)
            for (size_t i = 0; i < 6; i++, field += folded->waves) {
                double values[MIRRORS];
                for (size_t s = 0; s < MIRRORS; s++)
                    values[s] = (i == 1 ? -1 : 1) * *folded_at(folded, s ^ (i / 2), item, line, i / 2, i % 2);
                butterfly(values);
                for (size_t mirror = 0; mirror < MIRRORS; mirror++) field[mirror * stride] = values[mirror];
            }
}

void response_solve(const Response *response, size_t count, const double *velocity, double *forces) {
    const size_t waves = response->spectrum.count, samples = response->outline.sample_count,
                 sources = response->outline.source_count, rows = 2 * count;
#pragma omp parallel
    {
        SCOPED double *given = SCRATCH_ROWS(double, MIRRORS *rows, 3 * samples),
                      *parts = SCRATCH_ROWS(double, rows, 3 * sources),
                      *found = SCRATCH_ROWS(double, MIRRORS *rows, 3 * sources);
#pragma omp for
        for (size_t wave = 0; wave < waves; wave++) {
            fold(velocity + wave, &(Folded){count, samples, waves, given});
            for (size_t symmetry = 0; symmetry < MIRRORS; symmetry++) {
                const Pivoted *fit = &response->fits[MIRRORS * wave + symmetry];
                dense_multiply(rows, 3 * samples, fit->rank, given + symmetry * rows * 3 * samples,
                               fit->project, parts);
                dense_multiply(rows, fit->rank, 3 * sources, parts, fit->expand,
                               found + symmetry * rows * 3 * sources);
            }
            unfold(&(Folded){count, sources, waves, found}, forces + wave);
        }
    }
}
