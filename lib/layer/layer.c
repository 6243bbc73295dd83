#include "layer/layer.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "layer/near.h"
#include "layer/qbx/qbx.h"
#include "layer/quadrature.h"
#include "layer/summation_choice.h"
#include "surface/calculus.h"

/* The core of the point sums, in grid spacings. Every pair within it is one that a near rule replaces. */
static const double CORE_SPACINGS = 0.25;

/* The action of the drops on a set of targets, other than a drop's own singular integral. */
typedef struct {
    SumLayout layout;
    const Summation *summation; /* NULL for a lone drop on itself */
    void *plan;
    NearPlan *near;
    void *remainder; /* the domain's plan, or NULL */
} Coupling;

struct Layer {
    const Sphere *sphere;
    size_t drops;
    LayerOptions options;
    const Quadrature *quadrature;
    void *rule;
    NearRules *near_rules;
    const Surface *surfaces;
    double *position, *normal, *strength; /* [drop][3][nodes] */
    double *modes;                        /* [drop][3][modes] of q J */
    Coupling mutual;
    bool planned; /* for the present surfaces */
};

Layer *layer_create(const Sphere *sphere, size_t drops, const LayerOptions *options) {
    static const Quadrature *const quadratures[] = {
        [QUADRATURE_SPECTRAL] = &spectral_quadrature, [QUADRATURE_QBX] = &qbx_quadrature};
    const size_t size = 3 * sphere->nodes * drops;
    Layer *layer = NEW(Layer, 1);
    *layer = (Layer){.sphere = sphere,
                     .drops = drops,
                     .options = *options,
                     .quadrature = quadratures[options->quadrature],
                     .rule = quadratures[options->quadrature]->create(sphere, options),
                     .near_rules = near_rules_create(sphere, options->tolerance),
                     .position = SCRATCH(double, size),
                     .normal = SCRATCH(double, size),
                     .strength = SCRATCH(double, size),
                     .modes = SCRATCH(double, 3 * sphere->modes * drops)};
    return layer;
}

static void couple(Coupling *coupling, const Layer *layer, Cloud targets, bool skip_own_group) {
    double stretch = INFINITY;
    for (size_t drop = 0; drop < layer->drops; drop++)
        stretch = fmin(stretch, layer->surfaces[drop].least_stretch);
    coupling->layout = (SumLayout){.sources = {layer->drops, layer->sphere->nodes, layer->position, NULL},
                                   .targets = targets,
                                   .skip_own_group = skip_own_group,
                                   .core = CORE_SPACINGS * stretch * M_PI / (double)layer->sphere->rings,
                                   .tolerance = layer->options.tolerance};
    const Domain *domain = layer->options.domain;
    if (domain) coupling->remainder = domain->plan(domain, layer->surfaces, &coupling->layout);
    if (skip_own_group && layer->drops == 1) return;
    coupling->summation = summation_choose(layer->options.summation, &coupling->layout);
    coupling->plan = coupling->summation->plan(&coupling->layout);
    coupling->near = near_plan_create(layer->near_rules, layer->surfaces, &coupling->layout);
}

static void uncouple(Coupling *coupling, const Layer *layer) {
    if (coupling->remainder) layer->options.domain->destroy(coupling->remainder);
    if (coupling->summation) {
        near_plan_destroy(coupling->near);
        coupling->summation->destroy(coupling->plan);
    }
    *coupling = (Coupling){0};
}

static void add_coupling(const Coupling *coupling, const Layer *layer, Kernel kernel, double *result) {
    if (coupling->remainder)
        layer->options.domain->apply(coupling->remainder, kernel, layer->modes, layer->strength, result);
    if (!coupling->summation) return;
    coupling->summation->apply(coupling->plan, kernel, layer->strength, result);
    near_correct(coupling->near, kernel, layer->modes, layer->strength, result);
}

void layer_destroy(Layer *layer) {
    uncouple(&layer->mutual, layer);
    near_rules_destroy(layer->near_rules);
    layer->quadrature->destroy(layer->rule);
    free(layer->position);
    free(layer->normal);
    free(layer->strength);
    free(layer->modes);
    free(layer);
}

void layer_set(Layer *layer, const Surface *surfaces) {
    uncouple(&layer->mutual, layer);
    layer->surfaces = surfaces;
    layer->planned = false;
}

/* Put off until the layer is applied, since surfaces may be set only to be looked at. */
static void plan(Layer *layer) {
    if (layer->planned) return;
    layer->planned = true;
    const Surface *surfaces = layer->surfaces;
    const size_t nodes = layer->sphere->nodes, size = 3 * nodes;
    for (size_t drop = 0; drop < layer->drops; drop++) {
        memcpy(layer->position + drop * size, surfaces[drop].points, size * sizeof(double));
        memcpy(layer->normal + drop * size, surfaces[drop].normal, size * sizeof(double));
    }
    couple(&layer->mutual, layer, (Cloud){layer->drops, nodes, layer->position, layer->normal}, true);
}

void layer_expand(const Surface *surface, const double *density, double *modes) {
    const size_t nodes = surface->sphere->nodes;
    double *weighted = SCRATCH(double, 3 * nodes);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; i < nodes; i++)
            weighted[k * nodes + i] = density[k * nodes + i] * surface->jacobian[i];
    sphere_analyze(surface->sphere, 3, weighted, modes);
    free(weighted);
}

/* The strengths come from the harmonics too, so that every rule integrates the same density. */
static void set_density(Layer *layer, const double *density, bool with_strength) {
    const Sphere *sphere = layer->sphere;
#pragma omp parallel for if (layer->drops > 1)
    for (size_t drop = 0; drop < layer->drops; drop++) {
        double *modes = layer->modes + 3 * sphere->modes * drop;
        layer_expand(&layer->surfaces[drop], density + 3 * sphere->nodes * drop, modes);
        if (with_strength) near_strength(sphere, modes, layer->strength + 3 * sphere->nodes * drop);
    }
}

typedef void DropWork(const Layer *layer, size_t drop, const void *context);

/* Threads take whole drops while there is one for each, then share each of the rest. */
static void for_own_drops(const Layer *layer, DropWork *work, const void *context) {
    const size_t round = (size_t)omp_get_max_threads() * ranks_count();
    const size_t dealt = layer->drops / round * round;
    if (dealt > 0) {
#pragma omp parallel for schedule(dynamic)
        for (size_t drop = 0; drop < dealt; drop++)
            if (ranks_own(drop)) work(layer, drop, context);
    }
    for (size_t drop = dealt; drop < layer->drops; drop++)
        if (ranks_own(drop)) work(layer, drop, context);
}

typedef struct {
    Kernel kernel;
    double *result;
} Application;

static void apply_own(const Layer *layer, size_t drop, const void *context) {
    const Application *application = context;
    layer->quadrature->apply(layer->rule, application->kernel, &layer->surfaces[drop],
                             layer->modes + 3 * layer->sphere->modes * drop,
                             application->result + 3 * layer->sphere->nodes * drop);
}

void layer_apply(Layer *layer, Kernel kernel, const double *density, double *result) {
    const size_t size = 3 * layer->sphere->nodes * layer->drops;
    plan(layer);
    set_density(layer, density, layer->drops > 1 || layer->options.domain);
    if (ranks_count() > 1) memset(result, 0, size * sizeof *result);
    for_own_drops(layer, apply_own, &(Application){kernel, result});
    add_coupling(&layer->mutual, layer, kernel, result);
    ranks_sum(result, size);
}

typedef struct {
    const bool *wanted;
    double *residual;
} Residuals;

static void measure_residual(const Layer *layer, size_t drop, const void *context) {
    const Residuals *residuals = context;
    if (!residuals->wanted[drop]) return;
    const Surface *surface = &layer->surfaces[drop];
    double *velocity = SCRATCH(double, 3 * (layer->sphere->nodes + layer->sphere->modes)),
           *modes = velocity + 3 * layer->sphere->nodes;
    layer_expand(surface, surface->normal, modes);
    layer->quadrature->apply(layer->rule, KERNEL_VELOCITY, surface, modes, velocity);
    residuals->residual[drop] = surface_root_mean_square(surface, velocity);
    free(velocity);
}

void layer_residuals(const Layer *layer, const bool *wanted, double *residual) {
    double *measured = NEW(double, layer->drops);
    for_own_drops(layer, measure_residual, &(Residuals){wanted, measured});
    ranks_sum(measured, layer->drops);
    for (size_t drop = 0; drop < layer->drops; drop++)
        if (wanted[drop]) residual[drop] = measured[drop];
    free(measured);
}

void layer_probe(Layer *layer, const double *density, size_t count, const double *points, double *velocity,
                 double *pressure) {
    if (count == 0) return;
    plan(layer);
    set_density(layer, density, true);
    Coupling coupling = {0};
    couple(&coupling, layer, (Cloud){1, count, points, NULL}, false);
    memset(velocity, 0, 3 * count * sizeof *velocity);
    memset(pressure, 0, count * sizeof *pressure);
    add_coupling(&coupling, layer, KERNEL_VELOCITY, velocity);
    add_coupling(&coupling, layer, KERNEL_PRESSURE, pressure);
    uncouple(&coupling, layer);
    ranks_sum(velocity, 3 * count);
    ranks_sum(pressure, count);
}
