/* The rule of Graham and Sloan, Numer. Math. 92, 289 (2002), which Veerapaneni, Rahimian, Biros and Zorin, J.
 * Comput. Phys. 230, 5610 (2011), brought to Stokes flow. */
#include "layer/spectral.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

enum { MOST_SHARES = 4, SHARE_SIZE = 48 };

/* The weight of the plain kernel on one ring: the rule for a 1/r singularity, times r. */
static double singular_weight(const Sphere *sphere, size_t ring) {
    const double z = sphere->cos_theta[ring];
    double sum = 1, value = 1, before = 0;
    for (int n = 1; n <= sphere->degree; n++) {
        const double next = ((2 * n - 1) * z * value - (n - 1) * before) / n;
        before = value;
        sum += value = next;
    }
    return sphere->solid_angle[ring] * 2 * sin(sphere->theta[ring] / 2) * sum;
}

static void *spectral_create(const Sphere *sphere, const LayerOptions *options) {
    (void)options;
    /* Of the rings^2 nodes on one side of the meridian plane, node i and node rings^2 - 1 - i are images. */
    const size_t rings = sphere->rings, used = (rings * rings + 1) / 2;
    const size_t count = (used + WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR;
    SpectralRule *rule = NEW(SpectralRule, 1);
    *rule = (SpectralRule){sphere, waves_create(sphere->degree, sphere->longitudes), count,
                           NEW(double, 3 * count), NEW(double, 2 * count)};
    for (size_t i = 0; i < count; i++) {
        const size_t node = i < used ? i : used - 1, ring = node / rings;
        const double azimuth = M_PI * ((double)(node % rings) + 0.5) / (double)rings;
        const double share = i >= used ? 0 : 2 * i + 1 == rings * rings ? 0.5 : 1;
        rule->point[i] = sphere->sin_theta[ring] * cos(azimuth);
        rule->point[count + i] = sphere->sin_theta[ring] * sin(azimuth);
        rule->point[2 * count + i] = sphere->cos_theta[ring];
        rule->weight[i] = share * singular_weight(sphere, ring);
        rule->weight[count + i] = share * singular_weight(sphere, rings - 1 - ring);
    }
    return rule;
}

static void spectral_destroy(void *tables) {
    SpectralRule *rule = tables;
    free(rule->waves.values);
    free(rule->point);
    free(rule->weight);
    free(rule);
}

static void spectral_apply(const void *tables, Kernel kernel, const Surface *surface, const double *density,
                           double *result) {
    const SpectralRule *rule = tables;
    const Sphere *sphere = rule->sphere;
    const size_t modes = sphere->modes, size = 3 * sphere->nodes, vectors = rule->count / WIDEST_VECTOR;
    const double *x = surface->modes;
    const double *const fields[FIELDS] = {x,       x + modes,       x + 2 * modes,
                                          density, density + modes, density + 2 * modes};
    double *packed = SCRATCH(double, legendre_count(sphere->degree) * TERMS);
    resample_pack(sphere->degree, fields, 1, packed);

    /* The split of the nodes depends on the degree alone, so any number of threads adds in one order. */
    const size_t wanted = (rule->count + SHARE_SIZE - 1) / SHARE_SIZE;
    const size_t shares = wanted < MOST_SHARES ? wanted : MOST_SHARES;
    double *partial = NEW_ROWS(double, size, shares);
#pragma omp parallel for schedule(dynamic) if (!omp_in_parallel())
    for (size_t task = 0; task < (sphere->rings + 1) / 2 * shares; task++) {
        const size_t share = task % shares;
        const size_t first = vectors * share / shares * WIDEST_VECTOR;
        const size_t last = vectors * (share + 1) / shares * WIDEST_VECTOR;
        SpectralRings *const add_rings = ISA_CHOOSE(spectral_rings);
        add_rings(rule, kernel, surface, packed, task / shares, first, last, partial + share * size);
    }
    memcpy(result, partial, size * sizeof *result);
    for (size_t share = 1; share < shares; share++) dense_add(size, 1, partial + share * size, result);
    free(partial);
    free(packed);
}

const Quadrature spectral_quadrature = {spectral_create, spectral_apply, spectral_destroy};
