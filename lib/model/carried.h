/* The lattice of a periodic problem, as its far field carries it. */
#ifndef MODEL_CARRIED_H
#define MODEL_CARRIED_H

#include "model/problem.h"

/* The gradient at the origin: of one flow at amplitude 1; of the first that has any; and of them all at a
 * time. */
void unit_gradient(const Flow *flow, double gradient[9]);
void first_gradient(const FarField *far_field, double gradient[9]);
void problem_gradient(const Problem *problem, double time, double gradient[9]);

/* The amplitudes are straight between their knots, so the strain is known at any time and needs no state. */
Lattice problem_lattice(const Problem *problem, double time);

/* Whether this flow is a control that moves the lattice, and whether any is. The adjoint then has a strain of
 * its own for each flow. */
bool flow_steers_lattice(const Problem *problem, const Flow *flow);
bool problem_steers_lattice(const Problem *problem);

#endif
