#include "layer/layer.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "layer/coupling.h"
#include "layer/own.h"
#include "surface/calculus.h"

/* The core of the point sums, in grid spacings. Every pair within it is one that a near rule replaces. */
static const double CORE_SPACINGS = 0.25;

/* The plans for one set of targets. */
typedef struct {
    Coupling *coupling; /* NULL for a lone drop on itself */
    void *remainder;    /* the domain's, or NULL */
} Plans;

struct Layer {
    const Sphere *sphere;
    size_t drops;
    LayerOptions options;
    OwnAction own;
    NearRules near_rules, remainder_rules;
    const Surface *surfaces;
    Lattice lattice;
    double *position, *normal; /* [drop][3][nodes] */
    double *strength;          /* [drop][component][nodes] */
    double *modes;             /* [drop][component][modes] of q J */
    Plans mutual;
    bool planned; /* for the present surfaces */
};

Layer *layer_create(const Sphere *sphere, size_t drops, const LayerOptions *options) {
    const size_t size = 3 * sphere->nodes * drops;
    Layer *layer = NEW(Layer, 1);
    *layer = (Layer){.sphere = sphere,
                     .drops = drops,
                     .options = *options,
                     .own = own_create(sphere, drops, options),
                     .near_rules = near_rules_create(sphere, options->tolerance),
                     .position = SCRATCH(double, size),
                     .normal = SCRATCH(double, size),
                     .strength = SCRATCH(double, MOST_COMPONENTS * sphere->nodes * drops),
                     .modes = SCRATCH(double, MOST_COMPONENTS * sphere->modes * drops)};
    if (options->remainder)
        layer->remainder_rules = near_rules_create(sphere, options->remainder->margin * options->tolerance);
    return layer;
}

/* Whether a drop's nodes feel any others: those of a neighbour, or of an image. */
static bool has_others(const Layer *layer) {
    return layer->drops > 1 || lattice_exists(&layer->lattice);
}

static Plans plans_create(Layer *layer, Cloud targets, bool skip_own_group) {
    double stretch = INFINITY, most_stretch = 0;
    for (size_t drop = 0; drop < layer->drops; drop++) {
        stretch = fmin(stretch, layer->surfaces[drop].least_stretch);
        most_stretch = fmax(most_stretch, layer->surfaces[drop].top_stretch);
    }
    /* A pair at the core's distance outweighs the whole sum by the square of this, and its rounding by one
     * power more. For a value each is a power less, and the few such pairs count for little in the mean. */
    const double unevenness = most_stretch / stretch,
                 close_error = layer->options.only_values ? SINGLE_VALUE_ERROR * pow(unevenness / 3, 2)
                                                          : SINGLE_ERROR * pow(unevenness, 3);
    const SumLayout layout = {.sources = {layer->drops, layer->sphere->nodes, layer->position, NULL},
                              .targets = targets,
                              .skip_own_group = skip_own_group,
                              .core = CORE_SPACINGS * stretch * M_PI / (double)layer->sphere->rings,
                              .tolerance = layer->options.tolerance,
                              .summation = layer->options.summation,
                              .single_apart = layer->options.single,
                              .single_close =
                                  layer->options.single && close_error <= layer->options.tolerance,
                              .lattice = layer->lattice};
    Plans plans = {0};
    const Remainder *remainder = layer->options.remainder;
    if (remainder)
        plans.remainder = remainder->plan(remainder, &layer->remainder_rules, layer->surfaces, &layout);
    if ((!skip_own_group || has_others(layer)) && !(remainder && remainder->whole))
        plans.coupling = coupling_create(&layout, &layer->near_rules, layer->surfaces);
    return plans;
}

static void plans_release(Plans *plans, const Layer *layer) {
    if (plans->remainder) layer->options.remainder->destroy(plans->remainder);
    coupling_destroy(plans->coupling);
    *plans = (Plans){0};
}

static void plans_add(const Plans *plans, const Layer *layer, Kernel kernel, double *result) {
    if (plans->remainder)
        layer->options.remainder->apply(plans->remainder, kernel, layer->modes, layer->strength, result);
    if (plans->coupling) coupling_add(plans->coupling, kernel, layer->modes, layer->strength, result);
}

void layer_destroy(Layer *layer) {
    plans_release(&layer->mutual, layer);
    near_rules_release(&layer->remainder_rules);
    near_rules_release(&layer->near_rules);
    own_release(&layer->own);
    FREE(layer->position, layer->normal, layer->strength, layer->modes, layer);
}

void layer_set(Layer *layer, const Surface *surfaces) {
    plans_release(&layer->mutual, layer);
    layer->surfaces = surfaces;
    layer->planned = false;
    own_forget(&layer->own);
}

void layer_set_lattice(Layer *layer, const Lattice *lattice) {
    layer->lattice = *lattice;
}

Status layer_admits(const Layer *layer, const Green *green) {
    const Remainder *remainder = layer->options.remainder;
    const Quadrature *quadrature = layer->own.quadrature;
    if (remainder && !remainder->has(green))
        return FAIL(STATUS_BAD_INPUT, "there is no %s kernel for %s", green->name, remainder->name);
    if (lattice_exists(&layer->lattice) && green != &STOKES)
        return FAIL(STATUS_BAD_INPUT, "there is no %s kernel for a periodic box", green->name);
    if (!quadrature->has(green->loops[isa_current()]))
        return FAIL(STATUS_BAD_INPUT, "there is no %s kernel for the %s quadrature", green->name,
                    quadrature->name);
    return STATUS_OK;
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
    layer->mutual = plans_create(layer, (Cloud){layer->drops, nodes, layer->position, layer->normal}, true);
}

/* The strengths come from the harmonics too, so that every rule integrates the same density. */
static void set_density(Layer *layer, const Green *green, const double *density, bool with_strength) {
    if (layer_admits(layer, green) != STATUS_OK) abort();
    const size_t components = green->components;
    const Sphere *sphere = layer->sphere;
#pragma omp parallel for if (layer->drops > 1)
    for (size_t drop = 0; drop < layer->drops; drop++) {
        double *modes = layer->modes + components * sphere->modes * drop;
        surface_to_amount(&layer->surfaces[drop], components, density + components * sphere->nodes * drop,
                          modes);
        if (with_strength)
            near_strength(sphere, components, modes, layer->strength + components * sphere->nodes * drop);
    }
}

static void apply(Layer *layer, Kernel kernel, bool with_own, const double *density, double *result) {
    const size_t size = kernel.green->components * layer->sphere->nodes * layer->drops;
    plan(layer);
    set_density(layer, kernel.green, density, has_others(layer) || layer->options.remainder);
    if (ranks_count() > 1 || !with_own) memset(result, 0, size * sizeof *result);
    if (with_own) own_apply(&layer->own, kernel, layer->surfaces, NULL, layer->modes, result);
    plans_add(&layer->mutual, layer, kernel, result);
    ranks_sum(result, size);
}

void layer_apply(Layer *layer, Kernel kernel, const double *density, double *result) {
    apply(layer, kernel, true, density, result);
}

void layer_apply_between(Layer *layer, Kernel kernel, const double *density, double *result) {
    apply(layer, kernel, false, density, result);
}

void layer_residuals(Layer *layer, const bool *wanted, double *residual) {
    const Surface *surfaces = layer->surfaces;
    double *velocity = layer->strength;
#pragma omp parallel for if (layer->drops > 1)
    for (size_t drop = 0; drop < layer->drops; drop++)
        if (wanted[drop] && ranks_own(drop))
            surface_to_amount(&surfaces[drop], 3, surfaces[drop].normal,
                              layer->modes + 3 * layer->sphere->modes * drop);
    own_apply(&layer->own, KERNEL_VELOCITY, surfaces, wanted, layer->modes, velocity);
    for (size_t drop = 0; drop < layer->drops; drop++, velocity += 3 * layer->sphere->nodes)
        residual[drop] =
            wanted[drop] && ranks_own(drop) ? surface_root_mean_square(&surfaces[drop], velocity) : 0;
    ranks_sum(residual, layer->drops);
}

static void probe(const Plans *plans, const Layer *layer, Kernel kernel, size_t count, double *result) {
    memset(result, 0, kernel_components(kernel) * count * sizeof *result);
    plans_add(plans, layer, kernel, result);
    ranks_sum(result, kernel_components(kernel) * count);
}

void layer_probe(Layer *layer, const Green *green, const double *density, size_t count, const double *points,
                 double *value, double *pressure) {
    if (count == 0) return;
    plan(layer);
    set_density(layer, green, density, true);
    Plans plans = plans_create(layer, (Cloud){1, count, points, NULL}, false);
    probe(&plans, layer, (Kernel){green, LAYER_VALUE}, count, value);
    if (pressure) probe(&plans, layer, (Kernel){green, LAYER_PRESSURE}, count, pressure);
    plans_release(&plans, layer);
}
