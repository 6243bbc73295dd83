#include "domain/channel/lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

/* A rule needs 2 points for each step by which its error falls, and some for the kernel's derivatives.
 * Samples need fewer, since only a fraction of their error comes back. test_channels.c holds these. */
static const double PER_FORCING = 2, PER_SAMPLED = 1.6, SPARE_POINTS = 3;

/* Points as a line sees them, at x along it and b from it. */
typedef struct {
    size_t count;
    double *x, *y, *z;
    double *far, *near; /* (x^2 + b^2) / 2b, and 1 / 2b */
} View;

/* The hyperbolic cosine of the largest distance from i scale, in the half plane of x + i b. */
static double worst_distance(const View *view, double scale) {
    const double per_scale = 1 / scale;
    double worst = 1;
#pragma omp simd reduction(max : worst)
    for (size_t i = 0; i < view->count; i++) {
        const double distance = view->far[i] * per_scale + view->near[i] * scale;
        worst = distance > worst ? distance : worst;
    }
    return worst;
}

/* That distance is convex in the logarithm of the scale, so the search goes downhill from the last line's. */
static const LineRule *choose_rule(Response *response, const View *view, Spot spot, double depth,
                                   double *scale) {
    /* No rule is finer than the response's shortest wave calls for. Only a duct's corners have nearer lines.
     */
    const double least_apart = response->levels.exponent / (3 * response->top);
#pragma omp simd
    for (size_t i = 0; i < view->count; i++) {
        const double y = view->y[i] - spot.y, z = view->z[i] - spot.z, apart = sqrt(y * y + z * z) + depth,
                     b = apart > least_apart ? apart : least_apart;
        view->near[i] = 0.5 / b;
        view->far[i] = (view->x[i] * view->x[i] + b * b) * view->near[i];
    }
    double least = worst_distance(view, *scale), ratio = RULE_SCALE_RATIO;
    for (size_t turns = 0; turns < 2;) {
        const double next = worst_distance(view, *scale * ratio);
        if (next < least) {
            least = next;
            *scale *= ratio;
        } else {
            ratio = 1 / ratio;
            turns++;
        }
    }
    return response_rule(response, *scale,
                         (depth > 0 ? PER_SAMPLED : PER_FORCING) * response->levels.exponent /
                                 atanh(1 / least) +
                             SPARE_POINTS);
}

static double middle_of(size_t count, const double *x) {
    double low = x[0], high = x[0];
    for (size_t i = 1; i < count; i++) {
        low = x[i] < low ? x[i] : low;
        high = x[i] > high ? x[i] : high;
    }
    return (low + high) / 2;
}

static void choose_rules(const Section *section, Response *response, size_t count, const Spot *spots,
                         const Facing *facing, Lines *lines) {
    const Points *points = &facing->points;
    const size_t seen = (points->count + facing->step - 1) / facing->step;
    SCOPED double *x = SCRATCH(double, seen), *y = SCRATCH(double, seen), *z = SCRATCH(double, seen),
                  *far = SCRATCH(double, seen), *near = SCRATCH(double, seen);
    for (size_t i = 0; i < seen; i++) {
        const Spot spot = section_spot(section, points->position, points->stride, i * facing->step);
        x[i] = points->position[section->frame[0] * points->stride + i * facing->step] - lines->middle;
        y[i] = spot.y;
        z[i] = spot.z;
    }
    double scale = pow(RULE_SCALE_RATIO, round(-log(section->decay) / log(RULE_SCALE_RATIO)));
    for (size_t line = 0; line < MIRRORS * count; line++) {
        lines->rules[line] =
            choose_rule(response, &(View){seen, x, y, z, far, near},
                        spot_mirror(spots[line % count], line / count), facing->depth, &scale);
        lines->first[line] = lines->count;
        lines->count += lines->rules[line]->count;
    }
}

Lines lines_create(const Section *section, Response *response, size_t count, const Spot *spots,
                   const Facing *facing) {
    const size_t *frame = section->frame;
    Lines lines = {
        middle_of(facing->points.count, facing->points.position + frame[0] * facing->points.stride),
        SCRATCH(const LineRule *, MIRRORS *count), SCRATCH(size_t, MIRRORS * count), 0, NULL};
    choose_rules(section, response, count, spots, facing, &lines);
    lines.position = SCRATCH(double, 3 * lines.count);
    for (size_t line = 0; line < MIRRORS * count; line++) {
        const Spot spot = spot_mirror(spots[line % count], line / count);
        double *position = lines.position + lines.first[line];
        for (size_t i = 0; i < lines.rules[line]->count; i++) {
            position[frame[0] * lines.count + i] = lines.middle + lines.rules[line]->x[i];
            position[frame[1] * lines.count + i] = section->middle.y + spot.y;
            position[frame[2] * lines.count + i] = section->middle.z + spot.z;
        }
    }
    return lines;
}

void lines_release(const Lines *lines) {
    free(lines->rules);
    free(lines->first);
    free(lines->position);
}

void lines_forward(const Section *section, const Lines *lines, size_t line, size_t waves,
                   const double *values, double *transform) {
    const LineRule *rule = lines->rules[line];
    SCOPED double *own = SCRATCH(double, 3 * rule->count);
    for (size_t k = 0; k < 3; k++)
        memcpy(own + k * rule->count, values + section->frame[k] * lines->count + lines->first[line],
               rule->count * sizeof *own);
    dense_multiply(3, rule->count, 2 * waves, own, rule->forward, transform);
}

void lines_backward(const Section *section, const Lines *lines, size_t line, size_t waves,
                    const double *transform, double *forces) {
    const LineRule *rule = lines->rules[line];
    SCOPED double *own = SCRATCH(double, 3 * rule->count);
    dense_multiply(3, 2 * waves, rule->count, transform, rule->backward, own);
    for (size_t k = 0; k < 3; k++)
        memcpy(forces + section->frame[k] * lines->count + lines->first[line], own + k * rule->count,
               rule->count * sizeof *own);
}
