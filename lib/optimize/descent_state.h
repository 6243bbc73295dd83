/* All that the optimiser remembers, in plain arrays, so that it can rest in a file between two trials. */
#ifndef OPTIMIZE_DESCENT_STATE_H
#define OPTIMIZE_DESCENT_STATE_H

#include <stddef.h>

typedef enum {
    DESCENT_RUNNING,
    DESCENT_COST_TOLERANCE,
    DESCENT_GRADIENT_TOLERANCE,
    DESCENT_ITERATION_LIMIT,
    DESCENT_LINE_SEARCH_FAILED,
    DESCENT_ACCURACY
} DescentState;

/* The relative errors of the drops' motion, in the runs behind a cost and its gradient. */
typedef struct {
    double error; /* from the grid and the steps: it shifts the minimum, and parts gradient from cost */
    double noise; /* the part of it that changes from one design to the next */
} Accuracy;

/* Row 0 is the start, and each further row an accepted step. The last row is the best design. */
typedef struct {
    size_t rows;
    double *cost, *gradient_norm; /* [rows] */
    double *step;                 /* [rows]: the length of the change in the controls */
    double *trial;                /* [rows]: which trial it was, counting from 0 */
    double *control;              /* [rows][controls] */
    double *volume, *deformation; /* [rows][drop], of the design's surfaces */
} History;

/* All zeros is the state before the first trial. The arrays are owned, and may be NULL when empty. */
typedef struct {
    DescentState state;
    History history;
    size_t trials;    /* judged so far */
    size_t halvings;  /* of the current direction */
    double last_rise; /* of the cost in the last trial, which was twice as long; negative if unknown */
    size_t probes;    /* made around the best design; unless it is 0, a trial under way is the last of them */
    double *gradient; /* [controls], at the best design */
    double *direction; /* [controls]: the trial is best + direction / 2^halvings, within the bounds */
    size_t pairs;      /* oldest first */
    double *control_change, *gradient_change; /* [pairs][controls] */

    /* From design_scales, at the first design. All the rest is in the case's own units. */
    double *scale; /* [controls] */
    double cost_scale;
    Accuracy accuracy; /* of the best design's solves */
} Descent;

static inline double descent_best_cost(const Descent *descent) {
    return descent->history.cost[descent->history.rows - 1];
}

static inline const double *descent_best_control(const Descent *descent, size_t controls) {
    return descent->history.control + controls * (descent->history.rows - 1);
}

#endif
