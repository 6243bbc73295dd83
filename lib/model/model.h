/* The drops in their flow: given the state (model/state.h) at one instant, the flow and the state's rate. It
 * knows nothing of steps. model/adjoint.h adds the adjoint rate. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/vec3.h"
#include "model/state.h"
#include "model/tension.h"
#include "stokes/guess.h"
#include "stokes/solver.h"

typedef struct {
    const Problem *problem;
    Layout state, record, adjoint;
    Solver solver; /* its surfaces are those placed last */
    Guess guess;
    bool placed;
    size_t unsound;    /* the first drop whose surface is not sound; the number of drops if there is none */
    Tension *tensions; /* [drop], on those surfaces; NULL where each drop has one tension */

    /* Of the latest solve, be it forward or adjoint; each [drop][3][nodes]. */
    double *jump, *resultant, *density, *velocity;
    Forcing forcing;
    size_t iterations; /* of GMRES */
    /* Of the latest rate. */
    Vec3 *shift;  /* [drop], from films_shift */
    double *pull; /* [drop], from grid_velocity */
    double *slip; /* [drop][3][nodes]: u - V */
} Model;

/* The problem must outlive the model.  */
Model model_create(const Problem *problem, int degree);
void model_release(Model *model);

static inline const Tension *model_tension(const Model *model, size_t drop) {
    return model->tensions ? &model->tensions[drop] : NULL;
}

/* Every failure below is a STATUS_BREAKDOWN. */

/* Puts the surfaces at position[drop][3][modes], at no cost if they are there. Fails unless all are sound. */
Status model_place(Model *model, const double *position);

/* Places the surfaces of a state or a record, and sets the tensions. Without a layout it takes the position
 * alone, with the problem's first concentration. */
Status model_set(Model *model, double time, const Layout *layout, const double *values);

/* The drops' own forcing, once the model is set. It borrows the model's jump. */
Forcing model_forcing(const Model *model, double time);

/* Solves on the placed surfaces: for any forcing, and for the drops' own. */
Status model_solve_for(Model *model, const Forcing *forcing);
Status model_solve(Model *model, double time);

/* Places, solves, and sets the rate; and the record unless that is NULL. */
Status model_rate(Model *model, double time, const double *state, double *rate, double *record);

/* The failure that names a drop whose surface is not sound. */
Status model_unsound(const Problem *problem, size_t drop);

#endif
