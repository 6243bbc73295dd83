/* What an implicit step needs of the model: the solution of a linear system with model/stiff_part.h. */
#ifndef MODEL_IMPLICIT_H
#define MODEL_IMPLICIT_H

#include "model/model.h"

/* The fastest rate of decay in it. */
double implicit_stiffness(const Model *model);

/* Each replaces x by (I - gamma A)^-1 x, roughly: for a change of the state, and of the adjoint state. */
void implicit_solve(const Model *model, double gamma, double *x);
void implicit_solve_adjoint(const Model *model, double gamma, double *x);

#endif
