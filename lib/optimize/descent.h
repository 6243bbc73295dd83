/* The optimiser as a state machine: it is told how the latest trial went, and sets the next. All its
 * state is plain arrays, so that it can rest in a file between the two. */
#ifndef OPTIMIZE_DESCENT_H
#define OPTIMIZE_DESCENT_H

#include "optimize/design.h"

typedef enum {
    DESCENT_RUNNING,
    DESCENT_COST_TOLERANCE,
    DESCENT_GRADIENT_TOLERANCE,
    DESCENT_ITERATION_LIMIT,
    DESCENT_LINE_SEARCH_FAILED
} DescentState;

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
    size_t trials;     /* judged so far */
    size_t halvings;   /* of the current direction */
    double *gradient;  /* [controls], at the best design */
    double *direction; /* [controls]: the trial is best + direction / 2^halvings, within the bounds */
    size_t pairs;      /* oldest first */
    double *control_change, *gradient_change; /* [pairs][controls] */
} Descent;

void descent_release(Descent *descent);

/* Whether a trial of this cost would be accepted, and so needs its gradient. */
bool descent_accepts(const Descent *descent, double cost);

/* Each judges the design's controls, then sets them to the next trial or, when the state is no longer
 * DESCENT_RUNNING, to the best design. Rejecting fails if nothing has been accepted yet. */
void descent_accept(Descent *descent, const OptimizeOptions *options, Design *design, double cost,
                    const double *gradient);
Status descent_reject(Descent *descent, const OptimizeOptions *options, Design *design);

#endif
