#include "layer/spectral.h"

#include <stdlib.h>

#include "base/memory.h"
#include "layer/kernel_vector.h"
#include "layer/resample_vector.h"

/* A target on the northern ring and its antipode, with their running sums. */
typedef struct {
    Vec sum[2][3];
    double point[2][3], normal[2][3];
    size_t node[2];
} TargetPair;

/* The sums over n for one order m at the nodes, and (x + i y)^m there. */
typedef struct {
    Vec parity[2][TERMS];
    Vec cosine, sine;
} Order;

static void set_orders(const SpectralRule *rule, const double *packed, size_t ring, size_t first,
                       Order *orders) {
    const Sphere *sphere = rule->sphere;
    const double *point = rule->point + first;
    const Vec across = vec_load(point), y = vec_load(point + rule->count);
    const Vec along = vec_load(point + 2 * rule->count);
    const Vec x = sphere->cos_theta[ring] * across + sphere->sin_theta[ring] * along;
    const Vec z = sphere->cos_theta[ring] * along - sphere->sin_theta[ring] * across;
    Vec cosine = vec_splat(1), sine = {0};
    for (int m = 0; m <= sphere->degree; m++) {
        sum_degrees(sphere->degree, m, sphere->recurrence, packed, z, orders[m].parity);
        orders[m].cosine = cosine;
        orders[m].sine = sine;
        cosine = cosine * x - sine * y;
        sine = sine * x + orders[m].cosine * y;
    }
}

/* The Fourier series in the target's longitude, for one of the four images of the nodes. */
static void set_series(int degree, const Order *orders, double antipode, double mirror, Vec *series) {
    for (const Order *order = orders; order <= orders + degree; order++, series += TERMS) {
        const Vec cosine = order->cosine, sine = mirror * order->sine;
        UNROLL for (size_t f = 0; f < FIELDS; f++) {
            const Vec a = order->parity[0][f] + antipode * order->parity[1][f];
            const Vec b = order->parity[0][FIELDS + f] + antipode * order->parity[1][FIELDS + f];
            series[f] = a * cosine + b * sine;
            series[FIELDS + f] = b * cosine - a * sine;
        }
    }
}

SIMD_INLINE void add_samples(Kernel kernel, const Samples *samples, const Vec weight[2],
                             TargetPair *targets) {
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
            kernel_accumulate(kernel, r, vec_rsqrt(vec_dot(r, r)), fields + 3, normal, weight[side],
                              pair->sum[side]);
        }
    }
}

static TargetPair *create_targets(const Surface *surface, size_t ring) {
    const Sphere *sphere = surface->sphere;
    const size_t longitudes = sphere->longitudes;
    TargetPair *targets = NEW(TargetPair, longitudes);
    for (size_t i = 0; i < longitudes; i++) {
        TargetPair *pair = &targets[i];
        pair->node[0] = ring * longitudes + i;
        pair->node[1] = (sphere->rings - 1 - ring) * longitudes + (i + longitudes / 2) % longitudes;
        for (size_t side = 0; side < 2; side++)
            for (size_t k = 0; k < 3; k++) {
                pair->point[side][k] = surface->points[k * sphere->nodes + pair->node[side]];
                pair->normal[side][k] = surface->normal[k * sphere->nodes + pair->node[side]];
            }
    }
    return targets;
}

void SIMD_NAME(spectral_rings)(const SpectralRule *rule, Kernel kernel, const Surface *surface,
                               const double *packed, size_t ring, size_t first, size_t last, double *result) {
    const Sphere *sphere = rule->sphere;
    /* The equator holds its own antipodes, and images 0 and 3 of each complete the other's grid. */
    const size_t image_step = 2 * ring + 1 == sphere->rings ? 3 : 1;
    TargetPair *targets = create_targets(surface, ring);
    Order *orders = SCRATCH(Order, sphere->rings);
    Vec *series = SCRATCH(Vec, sphere->rings * TERMS);
    Samples samples;
    for (size_t node = first; node < last; node += LANES) {
        set_orders(rule, packed, ring, node, orders);
        for (size_t image = 0; image < 4; image += image_step) {
            const size_t antipode = image / 2;
            const Vec weight[2] = {vec_load(rule->weight + antipode * rule->count + node),
                                   vec_load(rule->weight + (1 - antipode) * rule->count + node)};
            set_series(sphere->degree, orders, antipode ? -1 : 1, image % 2 ? -1 : 1, series);
            for (size_t k = 0; k < rule->waves.quadrant; k += SWEEP) {
                sample_longitudes(&rule->waves, series, k, &samples);
                FOR_KERNEL(kernel, add_samples, &samples, weight, targets);
            }
        }
    }
    for (const TargetPair *pair = targets; pair < targets + sphere->longitudes; pair++)
        for (size_t side = 0; side < 2; side++)
            for (size_t k = 0; k < 3; k++)
                result[k * sphere->nodes + pair->node[side]] +=
                    kernel_constant(kernel) * vec_total(pair->sum[side][k]);
    free(series);
    free(orders);
    free(targets);
}
