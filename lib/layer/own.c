#include "layer/own.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"

/* What is kept of a drop's latest flux. All zeros if nothing is. */
struct Ahead {
    const Green *green;
    double *density, *value;
};

static const Quadrature *const QUADRATURES[] = {
    [QUADRATURE_SPECTRAL] = &spectral_quadrature, [QUADRATURE_QBX] = &qbx_quadrature};

OwnAction own_create(const Sphere *sphere, size_t drops, const LayerOptions *options) {
    const Quadrature *quadrature = QUADRATURES[options->quadrature];
    OwnAction own = {quadrature,       quadrature->create(sphere, options), NULL, options->tolerance, drops,
                     NEW(Ahead, drops)};
    LayerOptions single = *options;
    single.single = true;
    if (quadrature->apply_both && !options->single) own.single_rule = quadrature->create(sphere, &single);
    return own;
}

static void forget(Ahead *ahead) {
    FREE(ahead->density, ahead->value);
    *ahead = (Ahead){0};
}

void own_forget(const OwnAction *own) {
    for (size_t drop = 0; drop < own->drops; drop++) forget(&own->ahead[drop]);
}

void own_release(const OwnAction *own) {
    own_forget(own);
    own->quadrature->destroy(own->rule);
    if (own->single_rule) own->quadrature->destroy(own->single_rule);
    free(own->ahead);
}

/* False if the quadrature gains nothing by it. */
static bool form_both(const OwnAction *own, const Green *green, const Surface *surface, const double *density,
                      double *flux, Ahead *ahead) {
    const size_t size = green->components * surface->sphere->nodes;
    SCOPED double *both = SCRATCH_ROWS(double, 2, size);
    if (!own->quadrature->apply_both(own->rule, green, surface, density, both)) return false;
    memcpy(flux, both, size * sizeof *flux);
    *ahead = (Ahead){green, DUPLICATE(double, density, green->components * surface->sphere->modes),
                     DUPLICATE(double, both + size, size)};
    return true;
}

/* False if the density is too far from the one that was kept. It spoils that one. */
static bool correct_value(const OwnAction *own, Kernel kernel, const Surface *surface, const double *density,
                          const Ahead *ahead, double *value) {
    const size_t modes = kernel.green->components * surface->sphere->modes,
                 size = kernel.green->components * surface->sphere->nodes;
    double *correction = ahead->density;
    for (size_t i = 0; i < modes; i++) correction[i] = density[i] - correction[i];
    const double change = dense_norm(modes, correction),
                 allowed = own->tolerance * dense_norm(modes, density);
    if (!(SINGLE_ERROR * change <= allowed)) return false;
    memset(value, 0, size * sizeof *value);
    if (change > allowed) own->quadrature->apply(own->single_rule, kernel, surface, correction, value);
    dense_add(size, 1, ahead->value, value);
    return true;
}

static void apply_to_drop(const OwnAction *own, Kernel kernel, const Surface *surfaces, size_t drop,
                          const double *density, double *result) {
    const Surface *surface = &surfaces[drop];
    density += kernel.green->components * surface->sphere->modes * drop;
    result += kernel.green->components * surface->sphere->nodes * drop;
    Ahead *ahead = &own->ahead[drop];
    bool done = kernel.quantity == LAYER_VALUE && ahead->green == kernel.green &&
                correct_value(own, kernel, surface, density, ahead, result);
    forget(ahead);
    if (kernel.quantity == LAYER_FLUX && own->single_rule)
        done = form_both(own, kernel.green, surface, density, result, ahead);
    if (!done) own->quadrature->apply(own->rule, kernel, surface, density, result);
}

/* Threads take whole drops while there is one for each, then share each of the rest. */
void own_apply(const OwnAction *own, Kernel kernel, const Surface *surfaces, const bool *wanted,
               const double *density, double *result) {
    const size_t round = (size_t)omp_get_max_threads() * ranks_count(), dealt = own->drops / round * round;
    if (dealt > 0) {
#pragma omp parallel for schedule(dynamic)
        for (size_t drop = 0; drop < dealt; drop++)
            if (ranks_own(drop) && (!wanted || wanted[drop]))
                apply_to_drop(own, kernel, surfaces, drop, density, result);
    }
    for (size_t drop = dealt; drop < own->drops; drop++)
        if (ranks_own(drop) && (!wanted || wanted[drop]))
            apply_to_drop(own, kernel, surfaces, drop, density, result);
}
