#include "layer/ewald/ewald.h"

#include <float.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "layer/ewald/mesh.h"
#include "layer/ewald/screened.h"

/* What depends on the quantity too. It is made when first needed. */
typedef struct {
    Split split;
    Mesh *mesh;
    Bins sources, targets; /* the same arrays if skip_own_group */
} Parts;

typedef struct {
    SumLayout layout;
    Parts parts[LAYER_QUANTITIES];
} Plan;

static void *ewald_plan(const SumLayout *layout) {
    return DUPLICATE(Plan, &(Plan){.layout = *layout}, 1);
}

static void ewald_destroy(void *opaque) {
    Plan *plan = opaque;
    for (const Parts *parts = plan->parts; parts < plan->parts + LAYER_QUANTITIES; parts++) {
        mesh_destroy(parts->mesh);
        bins_release(&parts->sources);
        if (!plan->layout.skip_own_group) bins_release(&parts->targets);
    }
    free(plan);
}

static const Parts *parts_for(Plan *plan, LayerQuantity quantity) {
    const SumLayout *layout = &plan->layout;
    Parts *parts = &plan->parts[quantity];
    if (parts->mesh) return parts;
    parts->split =
        split_create(quantity, layout->tolerance,
                     (double)(layout->sources.groups * layout->sources.size) / layout->lattice.volume);
    /* Beyond the cutoff the kernel has no core. */
    parts->split.cutoff = fmax(parts->split.cutoff, 2 * layout->core);
    parts->mesh = mesh_create(&layout->lattice, &parts->split, layout->tolerance);
    parts->sources = bins_create(&layout->sources, &layout->lattice, parts->split.cutoff);
    parts->targets = layout->skip_own_group
                         ? parts->sources
                         : bins_create(&layout->targets, &layout->lattice, parts->split.cutoff);
    return parts;
}

static Points part_of(const Points *points, Span span) {
    return (Points){span.last - span.first, points->stride, points->position + span.first,
                    points->vector ? points->vector + span.first : NULL};
}

/* Single precision rounds the places within a bin, which in a dilute box is far wider than a drop's core. */
static bool is_single(const SumLayout *layout, const Split *split) {
    const double per_core = split->quantity == LAYER_VALUE ? 1e-8 : 1e-7;
    return layout->single_close && per_core * split->cutoff / layout->core < layout->tolerance;
}

static void add_screened(const SumLayout *layout, const Parts *parts, Span bins, const Points *sources,
                         const Points *targets, double *sums) {
    const double unit = fmax(dense_norm(3 * sources->count, sources->vector), DBL_MIN);
    SumScreened *sum =
        is_single(layout, &parts->split) ? ISA_CHOOSE(sum_screened_single) : ISA_CHOOSE(sum_screened);
#pragma omp parallel for schedule(dynamic, 4)
    for (size_t bin = bins.first; bin < bins.last; bin++) {
        const Span span = {parts->targets.start[bin], parts->targets.start[bin + 1]};
        if (span.first == span.last) continue;
        size_t count = 0;
        SCOPED Run *runs = bins_around(&parts->sources, &layout->lattice, bin, parts->split.cutoff, &count);
        const Points own = part_of(targets, span);
        sum(&parts->split, layout->core, unit, sources, count, runs, &own, sums + span.first);
    }
}

static void subtract_own_groups(const SumLayout *layout, Kernel kernel, const double *strength,
                                double *result) {
    const Cloud *cloud = &layout->targets;
#pragma omp parallel for schedule(dynamic) if (cloud->groups > 1)
    for (size_t group = 0; group < cloud->groups; group++) {
        if (!ranks_own(group)) continue;
        const size_t size = cloud->size, start = 3 * size * group;
        kernel_loops(kernel, layout->single_close)
            ->pairs(kernel, &(Points){size, size, cloud->position + start, strength + start},
                    &(Points){size, size, cloud->position + start, cloud->normal + start}, layout->core, -1,
                    result + start);
    }
}

/* A rank takes a run of the bins of targets, but transforms the whole mesh. */
static void ewald_apply(void *opaque, Kernel kernel, const double *strength, double *result) {
    Plan *plan = opaque;
    const SumLayout *layout = &plan->layout;
    const Parts *parts = parts_for(plan, kernel.quantity);
    const Bins *from = &parts->sources, *to = &parts->targets;
    const size_t components = kernel_components(kernel);
    SCOPED double *sorted = cloud_gather(&layout->sources, 3, strength, from->count, from->original),
                  *normal =
                      kernel.quantity == LAYER_FLUX
                          ? cloud_gather(&layout->targets, 3, layout->targets.normal, to->count, to->original)
                          : NULL,
                  *sums = NEW_ROWS(double, components, to->count);
    const Points sources = {from->count, from->count, from->position, sorted},
                 targets = {to->count, to->count, to->position, normal};
    const Span bins = {to->bin_count * ranks_index() / ranks_count(),
                       to->bin_count * (ranks_index() + 1) / ranks_count()},
               share = {to->start[bins.first], to->start[bins.last]};
    const Points own = part_of(&targets, share);
    add_screened(layout, parts, bins, &sources, &targets, sums);
    mesh_add(parts->mesh, &parts->split, &sources, &own, sums + share.first);
    dense_scale(components * to->count, -0.125 / M_PI, sums);
    cloud_scatter(&layout->targets, components, sums, to->count, to->original, result);
    if (layout->skip_own_group) subtract_own_groups(layout, kernel, strength, result);
}

const Summation ewald_summation = {ewald_plan, ewald_apply, ewald_destroy};

/* The constant keeps the density n from making any pressure outside the drops, as in free space. */
void ewald_add_mean_pressure(const SumLayout *layout, const Surface *surfaces, Kernel kernel,
                             const double *strength, double *result) {
    if (kernel.quantity == LAYER_VALUE || ranks_index() != 0) return;
    const size_t nodes = layout->sources.size, size = layout->targets.size;
    const double per_volume = 1 / layout->lattice.volume;
    Vec3 slope = {0};
    double constant = 0;
    for (size_t drop = 0; drop < layout->sources.groups; drop++)
        for (size_t i = 0; i < nodes; i++) {
            const Vec3 force = vec3_at(strength + 3 * nodes * drop, nodes, i);
            slope = vec3_step(slope, -per_volume, force);
            constant += per_volume / 3 *
                        vec3_dot(force, vec3_sub(vec3_at(surfaces[drop].points, nodes, i),
                                                 vec3_from(surfaces[drop].centroid)));
        }
    for (size_t group = 0; group < layout->targets.groups; group++) {
        const Vec3 origin = layout->skip_own_group ? vec3_from(surfaces[group].centroid) : (Vec3){0};
        for (size_t i = 0, start = 3 * size * group; i < size; i++) {
            const double pressure =
                constant +
                vec3_dot(slope, vec3_sub(vec3_at(layout->targets.position + start, size, i), origin));
            if (kernel.quantity == LAYER_PRESSURE)
                result[size * group + i] += pressure;
            else
                vec3_add_at(result + start, size, i, -pressure,
                            vec3_at(layout->targets.normal + start, size, i));
        }
    }
}
