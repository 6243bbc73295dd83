/* Everything that defines a simulation and its cost, except the shapes of the drops. */
#ifndef MODEL_PROBLEM_H
#define MODEL_PROBLEM_H

#include "layer/options.h"
#include "model/path.h"
#include "sphere/filter.h"
#include "stokes/far_field.h"
#include "stokes/fluid.h"

typedef enum { TANGENTIAL_AFFINE, TANGENTIAL_MATERIAL, TANGENTIAL_PASSIVE } Tangential;
typedef enum { TIME_RK4, TIME_SSPRK2 } TimeMethod;

typedef struct {
    double end;     /* 0 in a static problem */
    double step;    /* the longest step; 0 to take it from `courant`, or if that is 0 too, from the case */
    double courant; /* the step over the largest grid spacing */
    TimeMethod method;
} TimeOptions;

enum { MAX_COST_TERMS = 16 };

typedef struct {
    double weight[MAX_COST_TERMS]; /* in the order of COST_TERMS */
    double normal_target;
} CostOptions;

typedef struct {
    Path *path; /* of the centroid; NULL when there is none */
    bool has_moment;
    double moment[9];
    double volume; /* 0 asks design_create for the initial volume */
} Target;

typedef struct {
    int degree;
    size_t drops;
    char **names;    /* [drops], for messages */
    Fluid *fluids;   /* [drops] */
    Target *targets; /* [drops] */
    double gravity[3];
    FarField far_field;
    LayerOptions layer;
    Tangential tangential;
    Filter filter;
    TimeOptions time;
    CostOptions cost;
} Problem;

static inline bool problem_is_unsteady(const Problem *problem) {
    return problem->time.end > 0;
}

/* Time over the end time, as the far field takes it. */
static inline double problem_phase(const Problem *problem, double time) {
    return problem_is_unsteady(problem) ? time / problem->time.end : 0;
}

#endif
