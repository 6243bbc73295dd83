/* What is optimised, how, and when to stop. */
#ifndef OPTIMIZE_OPTIONS_H
#define OPTIMIZE_OPTIONS_H

typedef enum { CONTROL_FLOW, CONTROL_SPHEROID, CONTROL_SHAPE } ControlKind;
typedef enum { DESCENT_BB, DESCENT_LBFGS } DescentMethod;

typedef struct {
    ControlKind control;
    DescentMethod method;
    int iterations;            /* the most accepted steps */
    double cost_tolerance;     /* stop when J is below it */
    double gradient_tolerance; /* stop when the norm of the projected gradient is below it */
    double max_step;           /* the longest change of the controls in one step; 0 for automatic */
    double first_step;         /* the length of the first trial, whatever max_step; 0 for automatic */
    int memory;                /* the pairs that L-BFGS keeps */
} OptimizeOptions;

#endif
