#include "layer/coupling.h"

#include <stdlib.h>

#include "base/memory.h"
#include "layer/ewald/ewald.h"

static const Summation *const SUMMATIONS[] = {[SUMMATION_DIRECT] = &direct_summation,
                                              [SUMMATION_FMM] = &fmm_summation,
                                              [SUMMATION_EWALD] = &ewald_summation};

struct Coupling {
    SumLayout layout;
    NearRules *rules;
    const Surface *surfaces;
    /* Each of these is made when first needed. */
    NearPlan near[LAYER_QUANTITIES];
    void *plans[COUNT_OF(SUMMATIONS)];
};

/* Fitted to the times of both methods on close lattices of 2 to 64 drops; `make bench BENCH=summation` shows
 * what the choice loses. The first two hold for drops of USUAL_SIZE to LARGE_SIZE nodes. */
static const double VALUE_POINTS_PER_DIGIT = 235, FLUX_POINTS_PER_DIGIT = 390;
static const double USUAL_SIZE = 162, LARGE_SIZE = 400, MOST_FOR_SMALL = 3, GROWTH_FOR_LARGE = 0.4;

/* The number of points at which the two methods take the same time. Small drops share their expansions with
 * others, and large ones must be divided before any converge. Single precision halves the time of the direct
 * sum alone. */
static double break_even(const SumLayout *layout, LayerQuantity quantity) {
    const double digits = fmax(2, -log10(layout->tolerance)), size = (double)layout->sources.size;
    const double for_size = size < USUAL_SIZE ? fmin(MOST_FOR_SMALL, USUAL_SIZE / size)
                                              : fmax(1, pow(size / LARGE_SIZE, GROWTH_FOR_LARGE));
    return (quantity == LAYER_VALUE ? VALUE_POINTS_PER_DIGIT : FLUX_POINTS_PER_DIGIT) * digits * for_size *
           (layout->single_close ? 2 : 1);
}

SummationKind coupling_summation(const SumLayout *layout, LayerQuantity quantity) {
    if (lattice_exists(&layout->lattice)) return SUMMATION_EWALD;
    if (layout->summation != SUMMATION_AUTO) return layout->summation;
    if (layout->skip_own_group && layout->sources.groups < 2) return SUMMATION_DIRECT;
    const double sources = (double)(layout->sources.groups * layout->sources.size);
    const double targets = (double)(layout->targets.groups * layout->targets.size);
    return 2 * sources * targets > break_even(layout, quantity) * (sources + targets) ? SUMMATION_FMM
                                                                                      : SUMMATION_DIRECT;
}

Coupling *coupling_create(const SumLayout *layout, NearRules *rules, const Surface *surfaces) {
    const Coupling coupling = {*layout, rules, .surfaces = surfaces};
    return DUPLICATE(Coupling, &coupling, 1);
}

void coupling_destroy(Coupling *coupling) {
    if (!coupling) return;
    for (LayerQuantity quantity = 0; quantity < LAYER_QUANTITIES; quantity++)
        near_plan_release(&coupling->near[quantity]);
    for (size_t kind = SUMMATION_AUTO + 1; kind < COUNT_OF(SUMMATIONS); kind++)
        if (coupling->plans[kind]) SUMMATIONS[kind]->destroy(coupling->plans[kind]);
    free(coupling);
}

/* A new array: the corrections [component][count] for the task's targets. */
static double *correct(const Coupling *coupling, const NearList *task, Kernel kernel, const double *density,
                       const double *strength) {
    const SumLayout *layout = &coupling->layout;
    const Surface *surface = &coupling->surfaces[task->drop];
    const size_t count = task->count, nodes = surface->sphere->nodes, components = kernel.green->components;
    SCOPED double *position = near_gather(task, &layout->targets, false),
                  *normal = kernel.quantity == LAYER_FLUX ? near_gather(task, &layout->targets, true) : NULL;
    const Points targets = {count, count, position, normal};
    const Points own = {nodes, nodes, surface->points, strength + components * nodes * task->drop};
    double *values = NEW(double, components *count);
    kernel_loops(kernel, layout->single_close)->pairs(kernel, &own, &targets, layout->core, -1, values);
    density += components * surface->sphere->modes * task->drop;
    if (task->rule == RULE_POLAR) {
        polar_add(coupling->rules->polar, kernel, layout->single_apart, surface, density, &targets,
                  task->feet, values);
        return values;
    }
    const Sphere *grid = coupling->rules->grids[task->rule];
    SCOPED double *fine_points = SCRATCH(double, 3 * grid->nodes),
                  *fine_strength = SCRATCH(double, components * grid->nodes);
    sphere_synthesize(grid, 3, surface->modes, fine_points);
    near_strength(grid, components, density, fine_strength);
    const Points fine = {grid->nodes, grid->nodes, fine_points, fine_strength};
    kernel_loops(kernel, layout->single_apart)
        ->pairs(kernel, &fine, &targets, 1e-4 * surface->least_stretch, 1, values);
    return values;
}

void coupling_add(Coupling *coupling, Kernel kernel, const double *density, const double *strength,
                  double *result) {
    /* Tasks whose results are held at once, before they are added in a fixed order. */
    enum { BATCH = 512 };
    const SummationKind kind = coupling_summation(&coupling->layout, kernel.quantity);
    if (!coupling->plans[kind]) coupling->plans[kind] = SUMMATIONS[kind]->plan(&coupling->layout);
    SUMMATIONS[kind]->apply(coupling->plans[kind], kernel, strength, result);
    if (kind == SUMMATION_EWALD)
        ewald_add_mean_pressure(&coupling->layout, coupling->surfaces, kernel, strength, result);
    NearPlan *near = &coupling->near[kernel.quantity];
    if (!near->lists)
        *near = near_plan_create(coupling->rules, coupling->surfaces, &coupling->layout, kernel.quantity);
    for (size_t first = 0; first < near->task_count; first += BATCH) {
        const NearList *tasks = near->tasks + first;
        const size_t left = near->task_count - first, count = left < BATCH ? left : BATCH;
        double *values[BATCH];
#pragma omp parallel for schedule(dynamic) if (count > 1)
        for (size_t t = 0; t < count; t++)
            values[t] = correct(coupling, &tasks[t], kernel, density, strength);
        for (size_t t = 0; t < count; t++) {
            near_scatter(&tasks[t], &coupling->layout.targets, kernel_components(kernel), values[t], result);
            free(values[t]);
        }
    }
}
