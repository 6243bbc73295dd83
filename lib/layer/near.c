#include "layer/near.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "surface/feet.h"

enum { GRID_TASK_SIZE = 512, POLAR_TASK_SIZE = 16 };

/* No point of a surface is further from a node than this many grid spacings: a little over sqrt(1/2). */
static const double HALF_DIAGONAL = 0.72;

/* A finer grid with more rings than this, beyond 3/2 of the drop's own, takes longer than the polar rule. */
enum { DEAREST_RINGS = 40 };

/* From this grid on, to find a target's true distance takes less time than a coarser grid may save. */
enum { DEARER_THAN_A_FOOT = 2 };

/* At distance d from a sphere of radius a, a grid of R rings integrates a density of degree k with an error
 * near (1 + d/a)^-(2R - k). Half the degree stands in for k, since the upper harmonics are small. The margins
 * are the logarithms of the factor in front, which is larger for the stronger singularities. The tests of
 * probes and of drops that nearly touch hold them, in test_layer.c. */
static double grid_range(const Sphere *sphere, size_t rings, double tolerance, LayerQuantity quantity) {
    const double margin = quantity == LAYER_VALUE ? -1 : 2;
    return expm1((margin - log(tolerance)) / (2 * (double)rings - sphere->degree / 2.0));
}

NearRules near_rules_create(const Sphere *sphere, double tolerance) {
    static const double refinement[FINE_GRIDS] = {1.4, 1.9, 2.5, 3.2, 4};
    NearRules rules = {sphere, .tolerance = tolerance};
    for (size_t i = 0; i < FINE_GRIDS; i++)
        rules.rings[i] = (size_t)ceil(refinement[i] * (double)sphere->rings / 2) * 2;
    for (LayerQuantity quantity = 0; quantity < LAYER_QUANTITIES; quantity++) {
        NearRanges *ranges = &rules.ranges[quantity];
        ranges->own = grid_range(sphere, sphere->rings, tolerance, quantity);
        for (size_t i = 0; i < FINE_GRIDS; i++)
            ranges->grid[i] = rules.rings[i] > DEAREST_RINGS + sphere->rings * 3 / 2
                                  ? INFINITY
                                  : grid_range(sphere, rules.rings[i], tolerance, quantity);
    }
    return rules;
}

void near_rules_release(const NearRules *rules) {
    for (size_t i = 0; i < FINE_GRIDS; i++) sphere_destroy(rules->grids[i]);
    polar_destroy(rules->polar);
}

static void prepare_rule(NearRules *rules, size_t rule) {
    if (rule == RULE_POLAR) {
        if (!rules->polar) rules->polar = polar_create(rules->sphere, rules->tolerance);
    } else if (!rules->grids[rule]) {
        rules->grids[rule] = sphere_create_fine(rules->sphere->degree, (int)rules->rings[rule] - 1);
    }
}

/* The cheapest rule that suffices at this scaled distance, or RULES when the drop's own grid does. */
static size_t rule_for(const NearRanges *ranges, double distance) {
    if (distance >= ranges->own) return RULES;
    size_t rule = 0;
    while (rule < RULE_POLAR && distance < ranges->grid[rule]) rule++;
    return rule;
}

const Sphere *near_rules_grid(NearRules *rules, double distance) {
    size_t rule = rule_for(&rules->ranges[LAYER_FLUX], distance);
    if (rule == RULES) return rules->sphere;
    if (rule == RULE_POLAR) rule--;
    prepare_rule(rules, rule);
    return rules->grids[rule];
}

static void list_append(NearList *list, size_t target, const Foot *foot) {
    if (foot) {
        list->feet = memory_grow(list->feet, list->count, sizeof *foot);
        list->feet[list->count] = *foot;
    }
    list->target = memory_grow(list->target, list->count, sizeof target);
    list->target[list->count++] = target;
}

double *near_gather(const NearList *list, const Cloud *targets, bool normals) {
    const size_t size = targets->size;
    double *values = SCRATCH_ROWS(double, 3, list->count);
    for (size_t i = 0; i < list->count; i++) {
        const BallImage *image = &list->images[list->target[i] / size];
        const Vec3 own = vec3_at((normals ? targets->normal : targets->position) + 3 * size * image->index,
                                 size, list->target[i] % size);
        vec3_put(values, list->count, i, normals ? own : vec3_add(own, image->shift));
    }
    return values;
}

void near_scatter(const NearList *list, const Cloud *targets, size_t components, const double *values,
                  double *field) {
    const size_t size = targets->size;
    for (size_t i = 0; i < list->count; i++) {
        double *own =
            field + components * size * list->images[list->target[i] / size].index + list->target[i] % size;
        for (size_t k = 0; k < components; k++) own[k * size] += values[k * list->count + i];
    }
}

/* The stretch that counts at a node is the larger of the distances, per radian, between the grid's rings and
 * between its meridians. Sets weight[nodes] to one over its square, and returns the largest. */
static double set_weights(const Surface *surface, double *weight) {
    const size_t nodes = surface->sphere->nodes;
    double least = INFINITY;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 rings = vec3_at(surface->dual, nodes, i),
                   meridians = vec3_at(surface->dual + 3 * nodes, nodes, i);
        weight[i] = fmin(vec3_dot(rings, rings), vec3_dot(meridians, meridians));
        least = fmin(least, weight[i]);
    }
    return 1 / sqrt(least);
}

/* The targets within a distance of the drop's centroid. The tree holds their groups, which may be drops,
 * their images or probes. */
static NearList find_targets(const Surface *surface, size_t drop, double distance, const SumLayout *layout,
                             const ImageTree *tree) {
    const size_t size = layout->targets.size;
    const Vec3 centroid = vec3_from(surface->centroid);
    size_t count = 0;
    BallImage *images = image_tree_find(tree, centroid, distance, &count);
    NearList found = {.target = SCRATCH_ROWS(size_t, count, size), .images = images};
    for (size_t g = 0; g < count; g++) {
        if (layout->skip_own_group && image_is(&images[g], drop)) continue;
        const double *points = layout->targets.position + 3 * size * images[g].index;
        const Vec3 center = vec3_sub(centroid, images[g].shift);
        for (size_t i = 0; i < size; i++) {
            const Vec3 apart = vec3_sub(vec3_at(points, size, i), center);
            found.target[found.count] = g * size + i;
            found.count += vec3_dot(apart, apart) < distance * distance;
        }
    }
    return found;
}

/* For targets that are so near that their distance from the nodes says too little. */
static void sort_by_feet(const NearRanges *ranges, const Surface *surface, const double *weight,
                         const Cloud *targets, const NearList *near, const double *scaled, NearList *lists) {
    SCOPED double *points = near_gather(near, targets, false);
    size_t count = 0;
    SCOPED Approach *approaches = surface_approaches(surface, near->count, points, INFINITY, 1e-4, &count);
    for (const Approach *each = approaches; each < approaches + count; each++) {
        const size_t rule =
            rule_for(ranges, fmin(fabs(each->distance) * sqrt(weight[each->node]), scaled[each->index]));
        Foot foot = {0};
        if (rule == RULE_POLAR) {
            Patch patch = surface_patch_at(surface, each->place);
            foot = surface_nearest(surface, vec3_at(points, near->count, each->index), ROUGH_FOOT, &patch);
        }
        if (rule < RULES)
            list_append(&lists[rule], near->target[each->index], rule == RULE_POLAR ? &foot : NULL);
    }
}

/* Fills a drop's lists[RULES]. The error is set by the distance on the unit sphere, which is about the least
 * distance from a node over the stretch there, less what lies between the nodes. */
static void sort_targets(const NearRanges *ranges, const Surface *surface, size_t drop,
                         const SumLayout *layout, const ImageTree *tree, NearList *lists) {
    const size_t nodes = surface->sphere->nodes;
    const double cell = HALF_DIAGONAL * M_PI / (double)surface->sphere->rings;
    SCOPED double *weight = SCRATCH(double, nodes);
    const NearList found = find_targets(
        surface, drop, surface->reach + ranges->own * set_weights(surface, weight), layout, tree);
    SCOPED double *points = near_gather(&found, &layout->targets, false),
                  *scaled = SCRATCH(double, found.count);
    ISA_CHOOSE(least_distances_single)(surface, weight, found.count, points, scaled);
    NearList near = {.target = found.target, .images = found.images};
    for (size_t rule = 0; rule < RULES; rule++) lists[rule].images = found.images;
    for (size_t i = 0; i < found.count; i++) {
        const double most = sqrt(scaled[i]), square = scaled[i] - cell * cell * (1 + most);
        const size_t rule = rule_for(ranges, square > 0 ? sqrt(square) : 0);
        if (rule == RULE_POLAR ||
            (rule >= DEARER_THAN_A_FOOT && rule < RULES && rule != rule_for(ranges, most))) {
            scaled[near.count] = most;
            near.target[near.count++] = found.target[i];
        } else if (rule < RULES) {
            list_append(&lists[rule], found.target[i], NULL);
        }
    }
    sort_by_feet(ranges, surface, weight, &layout->targets, &near, scaled, lists);
    free(found.target);
}

/* A grid with few targets passes them on to the next finer one in use, if that is cheaper than to form it. */
static void merge_short_lists(const NearRules *rules, NearList *lists) {
    const double forming = 40; /* in targets */
    for (size_t finer = FINE_GRIDS, rule = FINE_GRIDS; rule-- > 0;) {
        NearList *list = &lists[rule];
        if (list->count == 0) continue;
        const double count = (double)list->count;
        if (finer == FINE_GRIDS ||
            count * pow((double)rules->rings[finer] / (double)rules->rings[rule], 2) > count + forming) {
            finer = rule;
            continue;
        }
        for (size_t i = 0; i < list->count; i++) list_append(&lists[finer], list->target[i], NULL);
        list->count = 0;
    }
}

static void cut_into_tasks(NearPlan *plan, NearRules *rules) {
    for (size_t i = 0; i < plan->list_count; i++) {
        const NearList *list = &plan->lists[i];
        const size_t rule = i % RULES, size = rule == RULE_POLAR ? POLAR_TASK_SIZE : GRID_TASK_SIZE;
        for (size_t first = 0; first < list->count; first += size) {
            prepare_rule(rules, rule);
            plan->tasks = memory_grow(plan->tasks, plan->task_count, sizeof *plan->tasks);
            plan->tasks[plan->task_count++] =
                (NearList){i / RULES,
                           rule,
                           list->count - first < size ? list->count - first : size,
                           list->target + first,
                           list->feet ? list->feet + first : NULL,
                           list->images};
        }
    }
}

NearPlan near_plan_create(NearRules *rules, const Surface *surfaces, const SumLayout *layout,
                          LayerQuantity quantity) {
    const size_t drops = layout->sources.groups;
    NearPlan plan = {.list_count = drops * RULES, .lists = NEW(NearList, drops * RULES)};
    SCOPED Ball *groups = cloud_balls(&layout->targets);
    const ImageTree tree = image_tree_create(layout->targets.groups, groups, &layout->lattice);
#pragma omp parallel for schedule(dynamic) if (drops > 1)
    for (size_t drop = 0; drop < drops; drop++)
        if (ranks_own(drop)) {
            sort_targets(&rules->ranges[quantity], &surfaces[drop], drop, layout, &tree,
                         plan.lists + drop * RULES);
            merge_short_lists(rules, plan.lists + drop * RULES);
        }
    image_tree_release(&tree);
    cut_into_tasks(&plan, rules);
    return plan;
}

void near_plan_release(const NearPlan *plan) {
    for (size_t i = 0; i < plan->list_count; i++) {
        FREE(plan->lists[i].target, plan->lists[i].feet);
        if (i % RULES == 0) free(plan->lists[i].images);
    }
    FREE(plan->lists, plan->tasks);
}

void near_strength(const Sphere *grid, size_t components, const double *density, double *strength) {
    sphere_synthesize(grid, components, density, strength);
    for (size_t row = 0; row < components * grid->rings; row++)
        dense_scale(grid->longitudes, grid->solid_angle[row % grid->rings],
                    strength + row * grid->longitudes);
}
