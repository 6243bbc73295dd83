/* The stiff part A of a rate's Jacobian: what the effects do to short waves. Each drop answers on its own, as
 * a sphere would, so no flow is solved. The normals, the curvature, the tension and the aliasing of the top
 * degrees are those to which the model is set. */
#ifndef MODEL_STIFF_PART_H
#define MODEL_STIFF_PART_H

#include "model/model.h"

/* Both act on the part of a vector that belongs to one of this rank's drops. */
typedef struct {
    void (*jacobian)(const Model *model, size_t drop, const double *x, double *product);
    /* x becomes (I - gamma A)^-1 x, for one field's own damping alone and as on a sphere. */
    void (*damp)(const Model *model, size_t drop, const Site *site, double gamma, double *x);
} StiffPart;

extern const StiffPart STIFF_STATE, STIFF_ADJOINT;

#endif
