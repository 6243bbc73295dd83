#include "layer/near.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "layer/tree.h"

enum { GRID_TASK_SIZE = 512, POLAR_TASK_SIZE = 16 };

/* No point of a surface is further from a node than this many grid spacings: a little over sqrt(1/2). */
static const double HALF_DIAGONAL = 0.72;

/* A finer grid with more rings than this, beyond 3/2 of the drop's own, takes longer than the polar rule. */
enum { DEAREST_RINGS = 40 };

/* At distance d from a sphere of radius a, a grid of R rings integrates a density of degree k with an error
 * near (1 + d/a)^-(2R - k). Half the degree stands in for k, since the upper harmonics are small, and the
 * margin of e^2 covers the stronger singularity of the traction kernel. */
static double grid_range(const Sphere *sphere, size_t rings, double tolerance) {
    return expm1((2 - log(tolerance)) / (2 * (double)rings - sphere->degree / 2.0));
}

NearRules near_rules_create(const Sphere *sphere, double tolerance) {
    static const double refinement[FINE_GRIDS] = {1.4, 1.9, 2.5, 3.2, 4};
    NearRules rules = {sphere, tolerance, .own_range = grid_range(sphere, sphere->rings, tolerance)};
    for (size_t i = 0; i < FINE_GRIDS; i++) {
        rules.rings[i] = (size_t)ceil(refinement[i] * (double)sphere->rings / 2) * 2;
        rules.range[i] = grid_range(sphere, rules.rings[i], tolerance);
        if (rules.rings[i] > DEAREST_RINGS + sphere->rings * 3 / 2) rules.range[i] = INFINITY;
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
static size_t rule_for(const NearRules *rules, double distance) {
    if (distance >= rules->own_range) return RULES;
    size_t rule = 0;
    while (rule < RULE_POLAR && distance < rules->range[rule]) rule++;
    return rule;
}

const Sphere *near_rules_grid(NearRules *rules, double distance) {
    size_t rule = rule_for(rules, distance);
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

typedef struct {
    const NearRules *rules;
    const Surface *surface;
    NearList *lists;     /* [RULES] */
    double *per_stretch; /* [nodes]: one over the square of a bound on the stretch there */
    double hollow;       /* no node lies nearer to the centroid */
    double finest;       /* the least of those bounds */
} Sorter;

/* The least distance from a node, over the stretch at that node: about the distance on the unit sphere, which
 * sets the error. */
static double scaled_distance(const Sorter *sorter, const Surface *surface, Vec3 point) {
    return sqrt(
        ISA_CHOOSE(least_square)(surface->sphere->nodes, surface->points, sorter->per_stretch, point));
}

/* Tries ever sharper and dearer lower bounds on the distance, for as long as they can change the rule. */
static void sort_target(const Sorter *sorter, size_t target, Vec3 point) {
    const NearRules *rules = sorter->rules;
    const Surface *surface = sorter->surface;
    const double radial = vec3_norm(vec3_sub(point, vec3_from(surface->centroid)));
    const double from_ball = (radial - surface->reach) / surface->top_stretch;
    size_t rule = rule_for(rules, from_ball);
    Foot foot = {0};
    if (rule == RULE_POLAR ||
        (rule < RULES && rule != rule_for(rules, (radial - sorter->hollow) / sorter->finest))) {
        const double cell = HALF_DIAGONAL * M_PI / (double)surface->sphere->rings,
                     scaled = scaled_distance(sorter, surface, point);
        rule = rule_for(rules, fmax(sqrt(fmax(scaled * scaled - cell * cell * (1 + scaled), 0)), from_ball));
        if (rule == RULE_POLAR) {
            Patch patch = surface_node_patch(surface, surface_nearest_node(surface, point, &(double){0}));
            foot = surface_nearest(surface, point, ROUGH_FOOT, &patch);
            rule = rule_for(rules, fmin(fabs(foot.distance) / foot.stretch, scaled));
        }
    }
    if (rule < RULES) list_append(&sorter->lists[rule], target, rule == RULE_POLAR ? &foot : NULL);
}

/* Fills a drop's lists[RULES]. The tree holds the groups of targets, which may be drops, their images or
 * probes. */
static void sort_targets(const NearRules *rules, const Surface *surface, size_t drop, const SumLayout *layout,
                         const Tree *tree, NearList *lists) {
    const size_t nodes = surface->sphere->nodes, size = layout->targets.size;
    const Vec3 centroid = vec3_from(surface->centroid);
    SCOPED double *per_stretch = SCRATCH(double, nodes);
    Sorter sorter = {rules, surface, lists, per_stretch, .finest = surface->top_stretch};
    surface_nearest_node(surface, centroid, &sorter.hollow);
    for (size_t i = 0; i < nodes; i++) {
        const double stretch = fmin(sqrt(surface->jacobian[i] * surface->anisotropy), surface->top_stretch);
        per_stretch[i] = 1 / (stretch * stretch);
        sorter.finest = fmin(sorter.finest, stretch);
    }
    size_t count = 0;
    SCOPED size_t *groups =
        tree_find(tree, centroid, surface->reach + rules->own_range * surface->top_stretch, &count);
    for (size_t g = 0; g < count; g++) {
        if (layout->skip_own_group && groups[g] == drop) continue;
        const double *points = layout->targets.position + 3 * size * groups[g];
        for (size_t i = 0; i < size; i++)
            sort_target(&sorter, groups[g] * size + i, vec3_at(points, size, i));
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
                (NearList){i / RULES, rule, list->count - first < size ? list->count - first : size,
                           list->target + first, list->feet ? list->feet + first : NULL};
        }
    }
}

NearPlan near_plan_create(NearRules *rules, const Surface *surfaces, const SumLayout *layout) {
    const size_t drops = layout->sources.groups;
    NearPlan plan = {.list_count = drops * RULES, .lists = NEW(NearList, drops * RULES)};
    SCOPED Ball *groups = cloud_balls(&layout->targets);
    const Tree tree = tree_of_balls(layout->targets.groups, groups);
#pragma omp parallel for schedule(dynamic) if (drops > 1)
    for (size_t drop = 0; drop < drops; drop++)
        if (ranks_own(drop))
            sort_targets(rules, &surfaces[drop], drop, layout, &tree, plan.lists + drop * RULES);
    tree_destroy(&tree);
    cut_into_tasks(&plan, rules);
    return plan;
}

void near_plan_release(const NearPlan *plan) {
    for (size_t i = 0; i < plan->list_count; i++) {
        free(plan->lists[i].target);
        free(plan->lists[i].feet);
    }
    free(plan->lists);
    free(plan->tasks);
}

void near_strength(const Sphere *grid, size_t components, const double *density, double *strength) {
    sphere_synthesize(grid, components, density, strength);
    for (size_t row = 0; row < components * grid->rings; row++)
        dense_scale(grid->longitudes, grid->solid_angle[row % grid->rings],
                    strength + row * grid->longitudes);
}
