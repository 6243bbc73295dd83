#include "layer/qbx/panels.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "layer/qbx/expansion.h"

/* A Gauss-Legendre rule on (0, 1). */
typedef struct {
    size_t count;
    double *node, *weight;
} EdgeRule;

static EdgeRule edge_rule_create(int order) {
    const size_t count = (size_t)order + 1;
    const EdgeRule rule = {count, SCRATCH(double, count), SCRATCH(double, count)};
    gauss_legendre(count, rule.node, rule.weight);
    for (size_t i = 0; i < count; i++) {
        rule.node[i] = (1 - rule.node[i]) / 2;
        rule.weight[i] /= 2;
    }
    return rule;
}

/* The polynomial that is 1 at one node of the rule and 0 at the others. */
static double cardinal(const EdgeRule *rule, size_t index, double at) {
    double product = 1;
    for (size_t i = 0; i < rule->count; i++)
        if (i != index) product *= (at - rule->node[i]) / (rule->node[index] - rule->node[i]);
    return product;
}

/* Interpolation on a tensor grid acts on the two factors of a harmonic separately, so it goes into
 * the tables: the harmonics are evaluated at the nodes of `from` and carried to those of `to`. */
static Sampler sampler_create(const Panels *panels, const Sphere *sphere, const EdgeRule *from,
                              const EdgeRule *to, bool weighted) {
    const int degree = panels->degree;
    const size_t side = to->count, functions = legendre_count(degree), waves = 2 * (size_t)degree + 1;
    const size_t latitudes = panels->bands * side, longitudes = panels->columns * side;
    const Sampler sampler = {side, NEW_ROWS(double, latitudes, functions),
                             NEW_ROWS(double, longitudes, waves)};
    SCOPED double *values = NEW(double, functions + waves);
    for (size_t band = 0; band < panels->bands; band++)
        for (size_t i = 0; i < from->count; i++) {
            legendre_values(degree, sphere->recurrence, ((double)band + from->node[i]) * panels->band_angle,
                            values);
            for (size_t j = 0; j < side; j++) {
                const double theta = ((double)band + to->node[j]) * panels->band_angle;
                const double weight = weighted ? to->weight[j] * panels->band_angle * sin(theta) : 1;
                const double share = weight * cardinal(from, i, to->node[j]);
                for (size_t k = 0; k < functions && share != 0; k++)
                    sampler.latitude[(band * functions + k) * side + j] += share * values[k];
            }
        }
    for (size_t column = 0; column < panels->columns; column++)
        for (size_t i = 0; i < from->count; i++) {
            const double phi = ((double)column + from->node[i]) * panels->column_angle;
            for (int m = -degree; m <= degree; m++) values[degree + m] = m < 0 ? sin(-m * phi) : cos(m * phi);
            for (size_t j = 0; j < side; j++) {
                const double weight = weighted ? to->weight[j] * panels->column_angle : 1;
                dense_add(waves, weight * cardinal(from, i, to->node[j]), values,
                          sampler.longitude + (column * side + j) * waves);
            }
        }
    return sampler;
}

Panels panels_create(const Sphere *sphere, const QbxOptions *options) {
    Panels panels = {.degree = sphere->degree,
                     .bands = (size_t)options->elements[0],
                     .columns = (size_t)options->elements[1],
                     .band_angle = M_PI / options->elements[0],
                     .column_angle = 2 * M_PI / options->elements[1]};
    const EdgeRule rules[GRIDS] = {edge_rule_create(options->order),
                                   edge_rule_create(options->oversampled_order)};
    for (size_t grid = 0; grid < GRIDS; grid++) {
        panels.position[grid] = sampler_create(&panels, sphere, &rules[grid], &rules[grid], false);
        panels.strength[grid] = sampler_create(&panels, sphere, &rules[GRID_BASE], &rules[grid], true);
    }
    for (size_t grid = 0; grid < GRIDS; grid++) {
        FREE(rules[grid].node, rules[grid].weight);
    }
    return panels;
}

static void sampler_release(Sampler *sampler) {
    FREE(sampler->latitude, sampler->longitude);
}

void panels_release(Panels *panels) {
    for (size_t grid = 0; grid < GRIDS; grid++) {
        sampler_release(&panels->position[grid]);
        sampler_release(&panels->strength[grid]);
    }
}

/* A new array [components][stride], with theta running fastest, so that neighbouring elements lie together.
 */
static double *sample(const Panels *panels, const Sampler *sampler, size_t band, size_t components,
                      const double *modes) {
    const int degree = panels->degree;
    const size_t side = sampler->side, waves = 2 * (size_t)degree + 1, count = panels->columns * side * side,
                 stride = count + RUN_PADDING;
    const double *latitude = sampler->latitude + band * legendre_count(degree) * side;
    SCOPED double *amplitudes = NEW(double, components *waves *side);
    double *all = SCRATCH(double, components *stride);
    for (size_t k = 0; k < components; k++, modes += mode_count(degree)) {
        double *component = amplitudes + k * waves * side, *values = all + k * stride;
        for (int m = -degree; m <= degree; m++) {
            double *restrict amplitude = component + (size_t)(degree + m) * side;
            for (int n = abs(m); n <= degree; n++) {
                const double *function = latitude + legendre_index(degree, n, abs(m)) * side;
                const double coefficient = modes[mode_index(n, m)];
                for (size_t j = 0; j < side; j++) amplitude[j] += coefficient * function[j];
            }
        }
        dense_multiply(panels->columns * side, waves, side, sampler->longitude, component, values);
        for (size_t i = count; i < stride; i++) values[i] = values[0];
    }
    return all;
}

Band band_create(const Panels *panels, size_t index, const double *position, size_t components,
                 const double *density) {
    Band band = {.index = index};
    for (size_t grid = 0; grid < GRIDS; grid++) {
        const size_t side = panels->position[grid].side, count = panels->columns * side * side;
        band.grid[grid] =
            (Points){count, count + RUN_PADDING, sample(panels, &panels->position[grid], index, 3, position),
                     sample(panels, &panels->strength[grid], index, components, density)};
    }
    return band;
}

void band_release(const Band *band) {
    for (size_t grid = 0; grid < GRIDS; grid++) {
        FREE((void *)band->grid[grid].position, (void *)band->grid[grid].vector);
    }
}

double band_window(const Panels *panels, const Band *band, double theta, double reach) {
    const double north = (double)band->index * panels->band_angle, south = north + panels->band_angle;
    const double widest = sin(fmin(fmax(M_PI / 2, north), south)) * panels->column_angle;
    const double cap = reach * fmax(panels->band_angle, widest);
    if (theta + cap <= north || theta - cap >= south) return -1;
    if (cap >= M_PI / 2) return M_PI;
    /* The cap is widest where a meridian touches it, or at the band's edge that is nearest to there. */
    const double z = fmin(fmax(cos(theta) / cos(cap), cos(south)), cos(north));
    const double rise = cos(cap) - z * cos(theta), run = sqrt(1 - z * z) * sin(theta);
    return rise <= -run ? M_PI : rise >= run ? 0 : acos(rise / run);
}

/* Appends `count` elements from `first` on, in two runs if they pass phi = 0. */
static Points *append_elements(const Points *grid, size_t columns, size_t first, size_t count, Points *runs) {
    const size_t size = grid->count / columns;
    for (first %= columns; count > 0; first = 0) {
        const size_t taken = count < columns - first ? count : columns - first;
        *runs++ =
            (Points){taken * size, grid->stride, grid->position + first * size, grid->vector + first * size};
        count -= taken;
    }
    return runs;
}

size_t band_runs(const Panels *panels, const Band *band, double phi, double window, Points runs[MOST_RUNS]) {
    const size_t columns = panels->columns;
    size_t first = 0, near = 0;
    if (window >= 0) {
        const double turns = floor((phi - window) / (2 * M_PI)), start = phi - window - 2 * M_PI * turns;
        first = (size_t)(start / panels->column_angle);
        near = (size_t)((start + 2 * window) / panels->column_angle) + 1 - first;
        if (near >= columns) first = 0, near = columns;
    }
    Points *end = append_elements(&band->grid[GRID_OVERSAMPLED], columns, first, near, runs);
    end = append_elements(&band->grid[GRID_BASE], columns, first + near, columns - near, end);
    return (size_t)(end - runs);
}
