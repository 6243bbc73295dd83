/* What is optimised, how, and when to stop. */
#ifndef OPTIMIZE_OPTIONS_H
#define OPTIMIZE_OPTIONS_H

#include <stddef.h>
#include <stdint.h>

typedef enum { CONTROL_FLOW, CONTROL_PARAMETERS, CONTROL_SPHEROID, CONTROL_SHAPE, CONTROL_KINDS } ControlKind;

/* A set of kinds, as the sum of their bits. */
typedef unsigned ControlSet;
#define CONTROL_BIT(kind) (1U << (unsigned)(kind))
typedef enum { DESCENT_BB, DESCENT_LBFGS } DescentMethod;

typedef struct {
    ControlSet controls;
    DescentMethod method;
    int iterations;            /* the most accepted steps */
    double cost_tolerance;     /* stop when J is below it; negative for a relative rule */
    double gradient_tolerance; /* likewise, for the norm of the projected gradient */
    double max_step;           /* the longest change of the controls in one step; 0 for automatic */
    double first_step;         /* the length of the first trial, whatever max_step; 0 for automatic */
    int memory;                /* the pairs that L-BFGS keeps */
} OptimizeOptions;

typedef struct {
    size_t step_count;   /* 0 for the default ladder, whose steps are in each direction's scale */
    const double *steps; /* [step_count], falling, in the case's units */
    /* 0 for the default: each control when there are at most 12, else 5 seeded random combinations;
     * for the shape control, 5 sets of Gaussian bumps at seeded points, which between them reach every drop.
     */
    size_t directions;
    uint64_t seed;
    double bump_width; /* 0 for a tenth of the drop's radius */
    double tolerance;
} CheckOptions;

#endif
