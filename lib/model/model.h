/* The drops in their flow: given the state (model/state.h) at one instant, the flow and the state's rate. It
 * knows nothing of steps. model/adjoint.h adds the adjoint rate. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/vec3.h"
#include "model/drops.h"
#include "model/state.h"
#include "stokes/guess.h"
#include "stokes/solver.h"

/* What every rank knows of the effects on a drop. */
typedef struct {
    double least_tension, most_tension;
    double stiffness, elastic_stiffness;
    double tail, tail_field;   /* the largest tail of a field, and that field's index */
    double least, least_field; /* likewise the lowest, over its first value, of one that turns negative */
} DropReport;

/* Whatever is [drop] below holds all the drops, unless it says otherwise. All the functions are collective.
 */
typedef struct {
    const Problem *problem;
    Layout state, record, adjoint;
    Solver solver;       /* its surfaces are those placed last */
    Layer *strain_layer; /* for stokes/strain.h, if a control moves a lattice; else NULL */
    Guess guess;
    bool placed;
    size_t unsound;      /* the first drop whose surface is not sound; the number of drops if there is none */
    DropRange own;       /* the drops of this rank */
    Drop *drops;         /* [drop], only its own */
    DropReport *reports; /* [drop] */

    /* Of the latest solve, be it forward or adjoint; each [drop][3][nodes]. */
    double *jump, *resultant, *density, *velocity;
    Forcing forcing;
    size_t iterations; /* of GMRES */
    /* Of the latest rate. */
    Vec3 *shift;        /* [drop], from films_shift */
    double *relaxation; /* [drop]: its strength, from grid_velocity */
    double *slip;       /* [drop][3][nodes], only its own: u - v */
} Model;

/* The problem must outlive the model.  */
Model model_create(const Problem *problem, int degree);
void model_release(Model *model);

/* Every failure below is a STATUS_BREAKDOWN. */

/* Puts the surfaces at position[drop][3][modes], at no cost if they are there. Fails unless all are sound. */
Status model_place(Model *model, const double *position);

/* Places the lattice, and the surfaces of a state or a record, and prepares the effects. Without a layout it
 * takes the position alone, with the problem's first fields. */
Status model_set(Model *model, double time, const Layout *layout, const double *values);

/* The effects' checks, once it is set. *faulty is the first drop that fails, or the number of drops. */
Status model_check(const Model *model, Occasion occasion, size_t *faulty);

/* The drops' own forcing, once the model is set. It borrows the model's jump. */
Forcing model_forcing(const Model *model, double time);

/* Solves on the placed surfaces: for any forcing, and for the drops' own. */
Status model_solve_for(Model *model, const Forcing *forcing);
Status model_solve(Model *model, double time);

/* Places, solves, and sets the rate; and the record unless that is NULL. */
Status model_rate(Model *model, double time, const double *state, double *rate, double *record);

/* The domain's outputs, at the case's viscosity, for the latest forward solve. */
void model_outputs(const Model *model, double time, double values[MOST_DOMAIN_OUTPUTS][MOST_OUTPUT_VALUES]);

/* The failure that names a drop whose surface is not sound. */
Status model_unsound(const Problem *problem, size_t drop);

/* Fails with STATUS_BREAKDOWN unless the domain can follow each drop where it is. */
Status problem_resolves(const Problem *problem, const Surface *surfaces);

#endif
