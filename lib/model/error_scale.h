/* The size against which time.tolerance measures a step's error in each value, on the model's placed
 * surfaces. */
#ifndef MODEL_ERROR_SCALE_H
#define MODEL_ERROR_SCALE_H

#include "model/model.h"

/* Sets the scale of a state. `cost_of_flows` is the problem's cost_of_the_flows. */
void state_error_scale(const Model *model, const double *state, double cost_of_flows, double *scale);

/* The root mean square of X* on one drop. */
double adjoint_size(const Model *model, const double *adjoint, size_t drop);

/* Sets the scale of an adjoint state and, after it, that of the time integral of each channel's sensitivity.
 * size_integrals[drop] is the time integral of adjoint_size so far. */
void adjoint_error_scale(const Model *model, const double *adjoint, const double *size_integrals,
                         double *scale);

#endif
