/* fmm_summation: the plan, and the pass down the tree of targets. Each sum is added up by one thread in an
 * order that the plan fixes.
 *
 * The method is Greengard and Rokhlin's, J. Comput. Phys. 73, 325 (1987). */
#include <stdlib.h>

#include "base/memory.h"
#include "layer/fmm/upward.h"

/* What depends on the quantity as well as the positions. It is made when first needed. */
typedef struct {
    Interactions *lists;
    Upward upward;
} Schedule;

typedef struct {
    SumLayout layout;
    Tree sources, targets; /* the same arrays if skip_own_group */
    Span share;            /* of the targets */
    double *normal;        /* in the targets' order */
    Schedule schedules[LAYER_QUANTITIES];
} Plan;

typedef struct {
    const Plan *plan;
    const Schedule *schedule;
    Kernel kernel;
    size_t potentials;
    const double *strength, *multipoles;
    double *sums; /* in the targets' order */
} Descent;

typedef struct {
    int order;
    double *expansion; /* NULL if there is none */
} Local;

static void *fmm_plan(const SumLayout *layout) {
    /* Probes may be far sparser than the sources, and a wide leaf sums all within it directly. */
    enum { SOURCE_LEAF = 300, TARGET_LEAF = 64 };
    const Cloud *sources = &layout->sources, *targets = &layout->targets;
    if (sources->groups * sources->size == 0 || targets->groups * targets->size == 0) return NULL;
    Plan *plan = NEW(Plan, 1);
    plan->layout = *layout;
    plan->sources = tree_create(sources, SOURCE_LEAF, layout->core);
    plan->targets = layout->skip_own_group ? plan->sources : tree_create(targets, TARGET_LEAF, layout->core);
    plan->share = tree_share(&plan->targets);
    return plan;
}

static void fmm_destroy(void *opaque) {
    Plan *plan = opaque;
    if (!plan) return;
    for (LayerQuantity quantity = 0; quantity < LAYER_QUANTITIES; quantity++) {
        interactions_destroy(plan->schedules[quantity].lists, plan->targets.cell_count);
        upward_destroy(&plan->schedules[quantity].upward);
    }
    if (!plan->layout.skip_own_group) tree_destroy(&plan->targets);
    tree_destroy(&plan->sources);
    FREE(plan->normal, plan);
}

static Points points_of(const Tree *tree, const double *vectors, Span span) {
    return (Points){span.last - span.first, tree->point_count, tree->position + span.first,
                    vectors ? vectors + span.first : NULL};
}

static void add_far_pairs(const Descent *descent, size_t index, double *local) {
    const Interactions *list = descent->schedule->lists + index;
    const Upward *upward = &descent->schedule->upward;
    SCOPED Origin *origins = SCRATCH(Origin, list->far_count);
    for (size_t i = 0; i < list->far_count; i++) {
        const FarPair pair = list->far[i];
        origins[i] = (Origin){upward->tree->cells + pair.source,
                              descent->multipoles + upward->slot[pair.source] *
                                                        expansion_size(descent->potentials, upward->order),
                              pair.orders};
    }
    const Cell *cell = descent->plan->targets.cells + index;
    ISA_CHOOSE(translate)(MULTIPOLE_TO_LOCAL, descent->potentials, list->far_count, origins, cell, local);
}

/* A new expansion for a cell, with room for its own far pairs, that holds its parent's. */
static Local inherit(const Descent *descent, size_t index, const Cell *parent, Local above) {
    const int own_order = descent->schedule->lists[index].order;
    Local local = {own_order > above.order ? own_order : above.order, NULL};
    if (local.order > 0) local.expansion = NEW(double, expansion_size(descent->potentials, local.order));
    if (above.expansion) {
        const unsigned char order = (unsigned char)above.order;
        const Origin origin = {parent, above.expansion, {order, order, order}};
        ISA_CHOOSE(translate)
        (LOCAL_TO_LOCAL, descent->potentials, 1, &origin, descent->plan->targets.cells + index,
         local.expansion);
    }
    return local;
}

/* Completes the sums in a cell, and frees its expansion. */
static void descend(const Descent *descent, size_t index, Local local) {
    enum { LARGEST_TASK = 2500 };
    const Plan *plan = descent->plan;
    const Cell *cell = plan->targets.cells + index;
    const Interactions *list = descent->schedule->lists + index;
    const Span span = cell_within(cell, plan->share);
    const Points targets = points_of(&plan->targets, plan->normal, span);
    double *sums = descent->sums + span.first;
    if (list->far_count > 0) add_far_pairs(descent, index, local.expansion);
    if (local.expansion && !list->far_below && cell->count <= LARGEST_TASK) {
        evaluate_local(descent->kernel, plan->layout.single_apart, cell, local.order, local.expansion,
                       &targets, sums);
        free(local.expansion);
        local = (Local){0};
    }
    for (size_t i = 0; i < list->near_count; i++) {
        const Points sources = points_of(&plan->sources, descent->strength, list->near[i]);
        kernel_loops(descent->kernel, plan->layout.single_close)
            ->pairs(descent->kernel, &sources, &targets, plan->layout.core, 1, sums);
    }
    for (size_t child = cell->child; cell->child && child < cell->child + 2; child++) {
        if (!cell_meets(plan->targets.cells + child, plan->share)) continue;
        const Local below = inherit(descent, child, cell, local);
#pragma omp task
        descend(descent, child, below);
    }
    free(local.expansion);
}

static const Schedule *schedule_for(Plan *plan, LayerQuantity quantity) {
    Schedule *schedule = plan->schedules + quantity;
    if (schedule->lists) return schedule;
    schedule->lists = interactions_find(&plan->layout, quantity, &plan->sources, &plan->targets, plan->share);
    schedule->upward = upward_plan(&plan->sources, schedule->lists, plan->targets.cell_count);
    if (quantity == LAYER_FLUX)
        plan->normal = cloud_gather(&plan->layout.targets, 3, plan->layout.targets.normal,
                                    plan->targets.point_count, plan->targets.original);
    return schedule;
}

static void fmm_apply(void *opaque, Kernel kernel, const double *strength, double *result) {
    Plan *plan = opaque;
    if (!plan) return;
    const Schedule *schedule = schedule_for(plan, kernel.quantity);
    const Tree *sources = &plan->sources, *targets = &plan->targets;
    SCOPED double *sorted = cloud_gather(&plan->layout.sources, kernel.green->components, strength,
                                         sources->point_count, sources->original);
    SCOPED double *multipoles =
        upward_pass(&schedule->upward, kernel.green, plan->layout.single_apart, sorted);
    SCOPED double *sums = NEW(double, kernel_components(kernel) * targets->point_count);
    const Descent descent = {plan, schedule, kernel, potentials_of(kernel.green), sorted, multipoles, sums};
#pragma omp parallel
#pragma omp single
    if (cell_meets(targets->cells, plan->share)) descend(&descent, 0, inherit(&descent, 0, NULL, (Local){0}));
    cloud_scatter(&plan->layout.targets, kernel_components(kernel), sums, targets->point_count,
                  targets->original, result);
}

const Summation fmm_summation = {fmm_plan, fmm_apply, fmm_destroy};
