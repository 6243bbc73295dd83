/* Which targets are too near a drop for the sum over its nodes to meet the tolerance, and what each needs in
 * its place: a sum over a finer grid or, nearer still, the graded polar rule. */
#ifndef LAYER_NEAR_H
#define LAYER_NEAR_H

#include "layer/images.h"
#include "layer/polar.h"

/* Rules 0 to FINE_GRIDS - 1 are ever finer grids. */
enum { FINE_GRIDS = 5, RULE_POLAR = FINE_GRIDS, RULES };

/* Distances over the grid's stretch beyond which its own grid, and each finer one, suffices. */
typedef struct {
    double own, grid[FINE_GRIDS];
} NearRanges;

typedef struct {
    const Sphere *sphere;
    double tolerance;
    size_t rings[FINE_GRIDS];
    NearRanges ranges[LAYER_QUANTITIES];
    /* These are built when first needed, and kept for every later plan. */
    Sphere *grids[FINE_GRIDS];
    PolarRule *polar;
} NearRules;

NearRules near_rules_create(const Sphere *sphere, double tolerance);
void near_rules_release(const NearRules *rules);

/* The coarsest grid that meets the tolerance for any quantity at this distance over the stretch, or else the
 * finest. It may be the drop's own, and belongs to the rules. */
const Sphere *near_rules_grid(NearRules *rules, double distance);

/* Targets that need one rule on one drop. */
typedef struct {
    size_t drop, rule, count;
    size_t *target;    /* image * size + index */
    Foot *feet;        /* for the polar rule */
    BallImage *images; /* the groups of targets near the drop, which all its lists share */
} NearList;

/* A new array [3][count] of their positions, or else their normals. The second adds values[components][count]
 * to field[group][components][size]. */
double *near_gather(const NearList *list, const Cloud *targets, bool normals);
void near_scatter(const NearList *list, const Cloud *targets, size_t components, const double *values,
                  double *field);

typedef struct {
    size_t list_count, task_count;
    NearList *lists; /* [drop][RULES] */
    NearList *tasks; /* parts of those, each the unit of work for a thread */
} NearPlan;

/* For this rank's drops. The layout's sources are the surfaces' nodes. */
NearPlan near_plan_create(NearRules *rules, const Surface *surfaces, const SumLayout *layout,
                          LayerQuantity quantity);
void near_plan_release(const NearPlan *plan);

/* strength[components][nodes] = density[components][modes] at the nodes of a grid, times their solid angles.
 */
void near_strength(const Sphere *grid, size_t components, const double *density, double *strength);

/* The vector loop of the plan: least[count] = the least, over the nodes, of weight[nodes] times the squared
 * distance to each of points[3][count]. */
typedef void LeastDistances(const Surface *surface, const double *weight, size_t count, const double *points,
                            double *least);
ISA_DECLARE(LeastDistances, least_distances_single);

#endif
