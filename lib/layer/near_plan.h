/* The inside of layer/near.h, shared by the files that make a plan and that carry it out. */
#ifndef LAYER_NEAR_PLAN_H
#define LAYER_NEAR_PLAN_H

#include "layer/near.h"
#include "layer/polar.h"

/* Rules 0 to FINE_GRIDS - 1 are ever finer grids. */
enum { FINE_GRIDS = 5, RULE_POLAR = FINE_GRIDS, RULES };

struct NearRules {
    const Sphere *sphere;
    double tolerance;
    size_t rings[FINE_GRIDS];
    /* Distances over the grid's stretch beyond which its own grid, and each finer one, suffices. */
    double own_range, range[FINE_GRIDS];
    Sphere *grids[FINE_GRIDS];
    PolarRule *polar;
};

/* The targets that need one rule on one drop. */
typedef struct {
    size_t count;
    size_t *target; /* group * size + index */
    Foot *feet;     /* for the polar rule */
} NearList;

/* Part of a list: the unit of work for a thread. */
typedef struct {
    size_t drop, rule, count;
    const size_t *target;
    const Foot *feet;
} NearTask;

struct NearPlan {
    const NearRules *rules;
    const Surface *surfaces;
    const SumLayout *layout;
    NearList *lists; /* [drop][RULES] */
    size_t task_count;
    NearTask *tasks;
};

#endif
