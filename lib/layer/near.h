/* Corrections for targets too near a drop for the sum over its nodes to meet the tolerance. That sum is
 * taken back, and replaced by one over a finer grid or, nearer still, by the graded polar rule. */
#ifndef LAYER_NEAR_H
#define LAYER_NEAR_H

#include "layer/summation.h"
#include "surface/surface.h"

/* Grids and tables, built when first needed and kept for every later plan. */
typedef struct NearRules NearRules;

NearRules *near_rules_create(const Sphere *sphere, double tolerance);
void near_rules_destroy(NearRules *rules);

/* The coarsest grid that meets the tolerance at this distance over the stretch, or else the finest. It may be
 * the drop's own, and belongs to the rules. */
const Sphere *near_rules_grid(NearRules *rules, double distance);

/* Which targets are near which of this rank's drops. The layout's sources are the surfaces' nodes. All
 * three arguments must outlive the plan. */
typedef struct NearPlan NearPlan;

NearPlan *near_plan_create(NearRules *rules, const Surface *surfaces, const SumLayout *layout);
void near_plan_destroy(NearPlan *plan);

/* Adds the corrections to a result of Summation.apply for `strength`, whose harmonics are
 * density[drop][3][modes]. */
void near_correct(const NearPlan *plan, Kernel kernel, const double *density, const double *strength,
                  double *result);

/* strength[3][nodes] = density[3][modes] at the nodes of a grid, times their solid angles. */
void near_strength(const Sphere *grid, const double *density, double *strength);

#endif
