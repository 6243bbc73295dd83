/* The step that each method proposes from the best design. */
#ifndef OPTIMIZE_DIRECTION_H
#define OPTIMIZE_DIRECTION_H

#include "optimize/descent_state.h"
#include "optimize/design.h"

/* projected[count] = the gradient, less the components that push a control through the bound it rests on.
 * Returns its norm. */
double project_gradient(const Design *design, const double *control, const double *gradient,
                        double *projected);

/* Sets descent->direction from the gradient and the pairs, for the controls that are free to move. In their
 * scales it is:
 *
 *     no pairs   steepest descent, as far as a parabola with the minimum 0 would lie
 *     bb         steepest descent by the Barzilai-Borwein length of the latest pair
 *     lbfgs      the minimum, within the bounds, of the quadratic model from all pairs
 *
 * The length is capped by max_step, which is the stabilisation of Burdakov, Dai and Huang. */
void direction_choose(Descent *descent, const OptimizeOptions *options, const Design *design);

#endif
