/* The rule of Graham and Sloan, Numer. Math. 92, 289 (2002), which Veerapaneni, Rahimian, Biros and Zorin, J.
 * Comput. Phys. 230, 5610 (2011), brought to Stokes flow. */
#include "layer/spectral.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/smooth.h"

enum { MOST_SHARES = 4, SHARE_VECTORS = 6 };

/* The finer rules are few, each with RINGS_GROWTH times the rings of the last. Over the part BLEND of its
 * range a rule is blended with the last, so that the velocity stays a smooth function of the shape, as time
 * steps and finite differences need. */
enum { MOST_RINGS = 300 };
static const double RINGS_GROWTH = 1.25, BLEND = 0.3;

typedef struct {
    SpectralRule usual; /* at the order of the grid */
    double accuracy;
} Tables;

/* The weight of the kernel on the ring at z = cos(theta), over its solid angle: the rule for a 1/r
 * singularity, times r. */
static double singular_weight(size_t rings, double z) {
    double sum = 1, value = 1, before = 0;
    for (size_t n = 1; n < rings; n++) {
        const double next = ((double)(2 * n - 1) * z * value - (double)(n - 1) * before) / (double)n;
        before = value;
        sum += value = next;
    }
    return 2 * sin(acos(z) / 2) * sum;
}

static size_t widest_vector(bool single) {
    return single ? 2 * WIDEST_VECTOR : WIDEST_VECTOR;
}

/* It borrows the waves. */
static SpectralRule rule_create(const Sphere *sphere, Waves waves, bool single, size_t rings) {
    SCOPED double *z = SCRATCH(double, rings), *weight = SCRATCH(double, rings);
    gauss_legendre(rings, z, weight);
    for (size_t ring = 0; ring < rings; ring++)
        weight[ring] *= M_PI / (double)rings * singular_weight(rings, z[ring]);

    /* Of the nodes on one side of the meridian plane, node i and the i-th from the end are images. */
    const size_t nodes = rings * rings, used = (nodes + 1) / 2;
    const size_t lanes = widest_vector(single), count = (used + lanes - 1) / lanes * lanes;
    const SpectralRule rule = {sphere, waves, single, count, NEW(double, 3 * count), NEW(double, 2 * count)};
    for (size_t i = 0; i < count; i++) {
        const size_t node = i < used ? i : used - 1, ring = node / rings;
        const double azimuth = M_PI * ((double)(node % rings) + 0.5) / (double)rings;
        const double share = i >= used ? 0 : 2 * i + 1 == nodes ? 0.5 : 1, sine = sin(acos(z[ring]));
        rule.point[i] = sine * cos(azimuth);
        rule.point[count + i] = sine * sin(azimuth);
        rule.point[2 * count + i] = z[ring];
        rule.weight[i] = share * weight[ring];
        rule.weight[count + i] = share * weight[rings - 1 - ring];
    }
    return rule;
}

static void rule_release(const SpectralRule *rule) {
    FREE(rule->point, rule->weight);
}

static void *spectral_create(const Sphere *sphere, const LayerOptions *options) {
    const Waves waves = waves_create(sphere->degree, sphere->longitudes);
    const Tables tables = {rule_create(sphere, waves, options->single, sphere->rings), options->accuracy};
    return DUPLICATE(Tables, &tables, 1);
}

static void spectral_destroy(void *opaque) {
    Tables *tables = opaque;
    waves_release(&tables->usual.waves);
    rule_release(&tables->usual);
    free(tables);
}

/* What each kernel adds to -log(accuracy) below. They are fitted to needles and discs of aspects 2 to 20, and
 * the_order_follows_the_stretch holds them, in test_layer.c. */
static const double VALUE_MARGIN = -1.5, FLUX_MARGIN = 1;

/* The growths that the rings need, as a real number. Where the grid is stretched s times more one way than
 * the other, the error falls only by (s - 1)/(s + 1) with each further ring and its two longitudes. */
static double growths_for(const Tables *tables, LayerQuantity quantity, const Surface *surface) {
    const double s = surface->anisotropy;
    if (tables->accuracy == 0 || !(s > 1)) return 0;
    const double exponent = (quantity == LAYER_FLUX ? FLUX_MARGIN : VALUE_MARGIN) - log(tables->accuracy);
    const double needed = fmin(exponent / log((s + 1) / (s - 1)), MOST_RINGS),
                 own = (double)surface->sphere->rings;
    return needed > own ? log(needed / own) / log(RINGS_GROWTH) : 0;
}

/* The caller frees `packed`. Single precision takes its units from the fields themselves, so that a case
 * rounds alike in any units. */
static SpectralFields pack_fields(const SpectralRule *rule, size_t components, const Surface *surface,
                                  const double *density) {
    const Sphere *sphere = surface->sphere;
    const size_t modes = sphere->modes, fields = 3 + components,
                 count = 2 * fields * legendre_count(sphere->degree);
    const double norm = dense_norm(components * modes, density);
    const double length = rule->single ? surface->top_stretch : 1, size = rule->single && norm > 0 ? norm : 1;
    SCOPED double *scaled = SCRATCH_ROWS(double, fields, modes);
    for (size_t i = 0; i < 3 * modes; i++) scaled[i] = surface->modes[i] / length;
    for (size_t i = 0; i < components * modes; i++) scaled[3 * modes + i] = density[i] / size;
    for (size_t k = 0; k < 3; k++) scaled[k * modes] -= sqrt(4 * M_PI) * surface->centroid[k] / length;
    double *packed = SCRATCH(double, count);
    resample_pack(sphere->degree, fields, scaled, modes, 1, packed);
    if (!rule->single) return (SpectralFields){rule, surface, length, size, packed, false};
    float *narrow = SCRATCH(float, count);
    for (size_t i = 0; i < count; i++) narrow[i] = (float)packed[i];
    free(packed);
    return (SpectralFields){rule, surface, length, size, narrow, false};
}

static void apply_rule(const SpectralRule *rule, Kernel kernel, bool with_value, const Surface *surface,
                       const double *density, double *result) {
    const Sphere *sphere = rule->sphere;
    const size_t size = (with_value ? 2 : 1) * kernel.green->components * sphere->nodes;
    const size_t lanes = widest_vector(rule->single), vectors = rule->count / lanes;
    SpectralFields fields = pack_fields(rule, kernel.green->components, surface, density);
    fields.with_value = with_value;
    const Loops *loops = kernel_loops(kernel, rule->single);

    /* The split of the nodes depends on their number alone, so any number of threads adds in one order. */
    const size_t wanted = (vectors + SHARE_VECTORS - 1) / SHARE_VECTORS;
    const size_t shares = wanted < MOST_SHARES ? wanted : MOST_SHARES;
    SCOPED double *partial = NEW_ROWS(double, size, shares);
#pragma omp parallel for schedule(dynamic) if (!omp_in_parallel())
    for (size_t task = 0; task < (sphere->rings + 1) / 2 * shares; task++) {
        const size_t share = task % shares;
        loops->spectral(kernel, &fields, task / shares, vectors * share / shares * lanes,
                        vectors * (share + 1) / shares * lanes, partial + share * size);
    }
    memcpy(result, partial, size * sizeof *result);
    for (size_t share = 1; share < shares; share++) dense_add(size, 1, partial + share * size, result);
    free(fields.packed);
}

static void apply_grown(const SpectralRule *usual, double growths, Kernel kernel, const Surface *surface,
                        const double *density, double *result) {
    if (growths == 0) {
        apply_rule(usual, kernel, false, surface, density, result);
        return;
    }
    /* Making a rule takes a small part of the time of applying it. */
    const SpectralRule finer =
        rule_create(usual->sphere, usual->waves, usual->single,
                    (size_t)ceil((double)usual->sphere->rings * pow(RINGS_GROWTH, growths)));
    apply_rule(&finer, kernel, false, surface, density, result);
    rule_release(&finer);
}

static void spectral_apply(const void *opaque, Kernel kernel, const Surface *surface, const double *density,
                           double *result) {
    const Tables *tables = opaque;
    const double needed = growths_for(tables, kernel.quantity, surface), growths = ceil(needed),
                 part = (needed - (growths - 1)) / BLEND;
    apply_grown(&tables->usual, growths, kernel, surface, density, result);
    if (part >= 1) return;
    const size_t size = kernel.green->components * surface->sphere->nodes;
    const double share = smooth_step(part);
    SCOPED double *coarser = SCRATCH(double, size);
    apply_grown(&tables->usual, growths - 1, kernel, surface, density, coarser);
    dense_scale(size, share, result);
    dense_add(size, 1 - share, coarser, result);
}

/* On a stretched drop each kernel has its own rule. */
static bool spectral_apply_both(const void *opaque, const Green *green, const Surface *surface,
                                const double *density, double *result) {
    const Tables *tables = opaque;
    if (growths_for(tables, LAYER_FLUX, surface) > 0) return false;
    apply_rule(&tables->usual, (Kernel){green, LAYER_FLUX}, true, surface, density, result);
    return true;
}

static bool spectral_has(const Loops *loops) {
    return loops->spectral;
}

const Quadrature spectral_quadrature = {"spectral",     spectral_has,     spectral_create,
                                        spectral_apply, spectral_destroy, spectral_apply_both};
