/* The stiff part J of a rate's Jacobian: tension, a surfactant's elasticity and its diffusion, acting on
 * short waves. Each drop answers on its own, as a sphere would, so no flow is solved. The normals, the
 * curvature, the tension and the aliasing of the top degrees are those to which the model is set. */
#ifndef MODEL_STIFF_PART_H
#define MODEL_STIFF_PART_H

#include "model/model.h"

/* Both act on one drop's part of a vector. */
typedef struct {
    void (*jacobian)(const Model *model, size_t drop, const double *x, double *product);
    /* x becomes (I - gamma J)^-1 x, for diffusion alone and as on a sphere. */
    void (*diffuse)(const Model *model, size_t drop, double gamma, double *x);
} StiffPart;

extern const StiffPart STIFF_STATE, STIFF_ADJOINT;

#endif
