/* The table of the cost's terms. A term gives its value and derivatives at weight 1, and leaves out what it
 * does not have. An unsteady cost is the time integral of the running parts plus the closing parts at the
 * end; a static one is their sum. */
#ifndef COST_TERMS_H
#define COST_TERMS_H

#include "cost/path.h"
#include "stokes/far_field.h"
#include "surface/surface.h"

enum { MAX_COST_TERMS = 16 };

typedef struct {
    double weight[MAX_COST_TERMS];  /* in the order of COST_TERMS */
    bool automatic[MAX_COST_TERMS]; /* the weight is 1 until optimize/weights.h has settled it */
    double normal_target;
} CostOptions;

typedef struct {
    Path *path; /* of the centroid; NULL when there is none */
    bool has_moment;
    double moment[9];
    double volume;    /* 0 asks design_create for the initial volume */
    Surface *outline; /* or NULL */
    bool has_measurements;
} Target;

/* One drop at one time. */
typedef struct {
    const CostOptions *options;
    const Target *target;
    const Surface *surface;
    double time;
    const double *velocity; /* [3][nodes]; for the running parts alone */
    const double
        *gradient; /* [3][3][nodes], of the velocity along the surface; for their shape derivatives alone */
} DropState;

/* Adds weight times a density to derivative[nodes]. */
typedef void AddDerivative(const DropState *drop, double weight, double *derivative);

typedef struct {
    double (*value)(const DropState *drop);
    AddDerivative *by_shape; /* the density whose integral against dx.n is the change in the value */
    AddDerivative *by_normal_velocity; /* likewise, for a change in u.n */
} DropPart;

typedef struct {
    const char *name;        /* of its weight in [cost] */
    const char *static_only; /* the reason, or NULL */
    bool unsteady_only;
    bool of_measurements; /* it is the sum over those of cost/measurement.h, at their own times */
    int lengths, times;   /* the powers of length and time in its dimension, before any integral over time */

    /* Summed over the drops to which it applies: all of them, if this is NULL. */
    bool (*applies)(const Target *target);
    const char *target; /* what a drop needs for that, in words */
    DropPart running, closing;

    /* Summed over the controlled flows. The first is a running part, and sets its derivative. The second is a
     * closing part, and adds weight times its derivatives to by_knot[knots] unless that is NULL. */
    double (*of_amplitude)(double amplitude, double *derivative);
    double (*of_schedule)(const Flow *flow, double duration, double weight, double *by_knot);
} CostTerm;

/* Whether it is a term of the amplitudes, and not of the drops. */
static inline bool term_is_penalty(const CostTerm *term) {
    return term->of_amplitude || term->of_schedule;
}

extern const CostTerm COST_TERMS[];
extern const size_t COST_TERM_COUNT;

#endif
