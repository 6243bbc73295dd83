/* Loops.spectral. */
#ifndef LAYER_LOOPS_SPECTRAL_H
#define LAYER_LOOPS_SPECTRAL_H

#include <stdlib.h>

#include "base/memory.h"
#include "layer/loops/formula.h"
#include "layer/loops/resample.h"
#include "layer/spectral.h"

/* A target on the northern ring and its antipode, with their running sums. */
typedef struct {
    Vec sum[2][2 * COMPONENTS]; /* the kernel, then any value beside it */
    Real point[2][3], normal[2][3];
    size_t node[2];
} TargetPair;

/* Image 2 a + b of a node is its antipode if a = 1, mirrored in the target's meridian plane if b = 1. */
enum { IMAGES = 4 };

SIMD_INLINE Vec load_table(const double *from) {
    Vec v;
    for (size_t lane = 0; lane < LANES; lane++) v[lane] = (Real)from[lane];
    return v;
}

/* series[image][order][TERMS]: the fields at the nodes' images, as Fourier series in the target's longitude.
 */
static void set_series(const SpectralRule *rule, const Real *packed, size_t ring, size_t first, Vec *series) {
    const Sphere *sphere = rule->sphere;
    const size_t stride = sphere->rings * TERMS;
    const double *point = rule->point + first;
    const Vec across = load_table(point), y = load_table(point + rule->count);
    const Vec along = load_table(point + 2 * rule->count);
    const Real up = (Real)sphere->cos_theta[ring], out = (Real)sphere->sin_theta[ring];
    const Vec x = up * across + out * along, z = up * along - out * across;
    Vec cosine = vec_splat(1), sine = {0}; /* (x + i y)^m, which is sin^m(theta) exp(i m phi) */
    for (int m = 0; m <= sphere->degree; m++, series += TERMS) {
        Vec parity[2][TERMS];
        sum_degrees(sphere->degree, m, sphere->recurrence, packed, z, parity);
        UNROLL for (size_t i = 0; i < 2 * FIELDS; i++) {
            const size_t antipode = i % 2, f = i / 2, g = FIELDS + f;
            const Vec a = antipode ? parity[0][f] - parity[1][f] : parity[0][f] + parity[1][f];
            const Vec b = antipode ? parity[0][g] - parity[1][g] : parity[0][g] + parity[1][g];
            Vec *upright = series + 2 * antipode * stride, *mirrored = upright + stride;
            upright[f] = a * cosine + b * sine;
            upright[g] = b * cosine - a * sine;
            mirrored[f] = a * cosine - b * sine;
            mirrored[g] = b * cosine + a * sine;
        }
        const Vec turned = cosine * x - sine * y;
        sine = sine * x + cosine * y;
        cosine = turned;
    }
}

SIMD_INLINE void add_samples(LayerQuantity quantity, bool with_value, const Samples *samples,
                             const Vec weight[2], TargetPair *targets) {
    for (size_t i = 0; i < samples->count; i++) {
        TargetPair *pair = &targets[samples->longitude[i]];
        Vec fields[FIELDS];
        UNROLL for (size_t f = 0; f < FIELDS; f++) fields[f] = samples->fields[i][f];
        UNROLL for (size_t side = 0; side < 2; side++) {
            Vec r[3], normal[3];
            UNROLL for (size_t k = 0; k < 3; k++) {
                r[k] = pair->point[side][k] - fields[k];
                normal[k] = vec_splat(pair->normal[side][k]);
            }
            const Pair pairs = {r, fields + 3, normal, vec_rsqrt(vec_dot(r, r)), .weight = weight[side]};
            accumulate(quantity, pairs, pair->sum[side]);
            if (with_value) accumulate(LAYER_VALUE, pairs, pair->sum[side] + COMPONENTS);
        }
    }
}

static TargetPair *create_targets(const Surface *surface, double length, size_t ring) {
    const Sphere *sphere = surface->sphere;
    const size_t longitudes = sphere->longitudes;
    TargetPair *targets = NEW(TargetPair, longitudes);
    for (size_t i = 0; i < longitudes; i++) {
        TargetPair *pair = &targets[i];
        pair->node[0] = ring * longitudes + i;
        pair->node[1] = (sphere->rings - 1 - ring) * longitudes + (i + longitudes / 2) % longitudes;
        for (size_t side = 0; side < 2; side++)
            for (size_t k = 0; k < 3; k++) {
                pair->point[side][k] =
                    (Real)((surface->points[k * sphere->nodes + pair->node[side]] - surface->centroid[k]) /
                           length);
                pair->normal[side][k] = (Real)surface->normal[k * sphere->nodes + pair->node[side]];
            }
    }
    return targets;
}

static void add_totals(Kernel kernel, const SpectralFields *fields, const TargetPair *targets, size_t first,
                       double *result) {
    const Sphere *sphere = fields->surface->sphere;
    const double unit = kernel_constant(kernel) * fields->density / fields->length /
                        (kernel.quantity == LAYER_VALUE ? 1 : fields->length);
    for (const TargetPair *pair = targets; pair < targets + sphere->longitudes; pair++)
        for (size_t side = 0; side < 2; side++)
            for (size_t k = 0; k < COMPONENTS; k++)
                result[k * sphere->nodes + pair->node[side]] += unit * vec_total(pair->sum[side][first + k]);
}

static void sum_spectral(Kernel kernel, const SpectralFields *fields, size_t ring, size_t first, size_t last,
                         double *result) {
    const SpectralRule *rule = fields->rule;
    const Sphere *sphere = rule->sphere;
    /* The equator holds its own antipodes, and images 0 and 3 of each complete the other's grid. */
    const size_t image_step = 2 * ring + 1 == sphere->rings ? 3 : 1;
    SCOPED TargetPair *targets = create_targets(fields->surface, fields->length, ring);
    const unsigned underflow = underflow_to_zero();
    SCOPED Vec *series = SCRATCH(Vec, sphere->rings * TERMS * IMAGES);
    Samples samples;
    for (size_t node = first; node < last; node += LANES) {
        set_series(rule, fields->packed, ring, node, series);
        for (size_t image = 0; image < IMAGES; image += image_step) {
            const size_t antipode = image / 2;
            const Vec weight[2] = {load_table(rule->weight + antipode * rule->count + node),
                                   load_table(rule->weight + (1 - antipode) * rule->count + node)};
            for (size_t k = 0; k < rule->waves.quadrant; k += SWEEP) {
                sample_longitudes(&rule->waves, series + image * sphere->rings * TERMS, k, &samples);
                if (fields->with_value)
                    add_samples(LAYER_FLUX, true, &samples, weight, targets);
                else
                    FOR_QUANTITY(kernel.quantity, add_samples, false, &samples, weight, targets);
            }
        }
    }
    underflow_restore(underflow);
    add_totals(kernel, fields, targets, 0, result);
    if (fields->with_value)
        add_totals((Kernel){kernel.green, LAYER_VALUE}, fields, targets, COMPONENTS,
                   result + COMPONENTS * sphere->nodes);
}

#endif
