#include "layer/own.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "layer/qbx/qbx.h"

struct OwnAction {
    const Quadrature *quadrature;
    void *rule, *single_rule; /* the second is NULL unless the velocity is formed ahead */
    double tolerance;
    size_t drops;
    double **ahead; /* [drop]: the harmonics of the latest density, then its traction and velocity; or NULL */
};

OwnAction *own_create(const Sphere *sphere, size_t drops, const LayerOptions *options) {
    static const Quadrature *const QUADRATURES[] = {
        [QUADRATURE_SPECTRAL] = &spectral_quadrature, [QUADRATURE_QBX] = &qbx_quadrature};
    const Quadrature *quadrature = QUADRATURES[options->quadrature];
    LayerOptions single = *options;
    single.single = true;
    const OwnAction own = {quadrature,
                           quadrature->create(sphere, options),
                           quadrature->apply_both && !options->single ? quadrature->create(sphere, &single)
                                                                      : NULL,
                           options->tolerance,
                           drops,
                           NEW(double *, drops)};
    return DUPLICATE(OwnAction, &own, 1);
}

void own_forget(OwnAction *own) {
    for (size_t drop = 0; drop < own->drops; drop++) {
        free(own->ahead[drop]);
        own->ahead[drop] = NULL;
    }
}

void own_destroy(OwnAction *own) {
    own_forget(own);
    own->quadrature->destroy(own->rule);
    if (own->single_rule) own->quadrature->destroy(own->single_rule);
    free(own->ahead);
    free(own);
}

/* Takes the drop's memory, and returns a new one or NULL. */
static double *form_traction(const OwnAction *own, double *ahead, const Surface *surface,
                             const double *density, double *result) {
    const size_t modes = 3 * surface->sphere->modes, size = 3 * surface->sphere->nodes;
    if (own->single_rule && !ahead) ahead = SCRATCH(double, modes + 2 * size);
    if (ahead && own->quadrature->apply_both(own->rule, surface, density, ahead + modes)) {
        memcpy(ahead, density, modes * sizeof *ahead);
        memcpy(result, ahead + modes, size * sizeof *result);
        return ahead;
    }
    own->quadrature->apply(own->rule, KERNEL_TRACTION, surface, density, result);
    free(ahead);
    return NULL;
}

/* False if the density is too far from the one in the memory, which is spoilt. */
static bool correct_velocity(const OwnAction *own, double *ahead, const Surface *surface,
                             const double *density, double *result) {
    const size_t modes = 3 * surface->sphere->modes, size = 3 * surface->sphere->nodes;
    for (size_t i = 0; i < modes; i++) ahead[i] = density[i] - ahead[i];
    const double change = dense_norm(modes, ahead), allowed = own->tolerance * dense_norm(modes, density);
    if (!(SINGLE_ERROR * change <= allowed)) return false;
    memset(result, 0, size * sizeof *result);
    if (change > allowed) own->quadrature->apply(own->single_rule, KERNEL_VELOCITY, surface, ahead, result);
    dense_add(size, 1, ahead + modes + size, result);
    return true;
}

void own_apply(OwnAction *own, Kernel kernel, size_t drop, const Surface *surface, const double *density,
               double *result) {
    double *ahead = own->ahead[drop];
    if (kernel == KERNEL_TRACTION) {
        own->ahead[drop] = form_traction(own, ahead, surface, density, result);
        return;
    }
    if (!ahead || !correct_velocity(own, ahead, surface, density, result))
        own->quadrature->apply(own->rule, kernel, surface, density, result);
    free(ahead);
    own->ahead[drop] = NULL;
}
