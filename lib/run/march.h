/* The model joined to a stepper, at the degree in use: the part of a forward run that knows nothing of what
 * is stored. The steps are fixed or error-controlled, as the problem says. */
#ifndef RUN_MARCH_H
#define RUN_MARCH_H

#include "model/model.h"
#include "stepper/adaptive.h"
#include "stepper/step_error.h"

/* It must not move once it has been set. All zeros, with the first two members filled, is ready for that. */
typedef struct {
    const Problem *problem;
    bool records; /* each rate comes with its record for the adjoint */
    Model model;
    RungeKutta fixed;
    StepError step_error; /* of the fixed steps, in radii */
    Adaptive *adaptive;
    bool solved; /* the model's latest solve is for the present state */
    double cost_of_flows;
    size_t solves;     /* so far */
    double solve_time; /* of the latest */
} March;

/* Starts, or starts again, at `degree`, from a state in any layout. */
void march_set(March *march, int degree, double time, const Layout *layout, const double *state);
void march_release(March *march);

double march_time(const March *march);
const double *march_state(const March *march);

/* Failures are the model's, at solve_time, or the stepper's. */

/* Solves for the present state, unless that is done. */
Status march_solve(March *march);
/* Solves for another state, without moving. */
Status march_solve_aside(March *march, double time, const double *state);

/* A fixed step to `to`, or an error-controlled one towards it that is no longer than `longest`. */
Status march_step(March *march, double to, double longest);

#endif
