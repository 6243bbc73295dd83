/* The model or its adjoint joined to a stepper, at the degree in use: the part of a run that knows nothing of
 * what is stored. The steps are fixed or error-controlled, as the problem says.
 *
 * The stepper's vector is the state, or the adjoint state. Under error control the latter goes on with the
 * time integral of each channel's sensitivity, so that those are controlled and interpolated too. */
#ifndef RUN_MARCH_H
#define RUN_MARCH_H

#include "model/model.h"
#include "run/replay.h"
#include "stepper/adaptive.h"
#include "stepper/step_error.h"

/* It must not move once it is set. All zeros, with the first three members chosen, is ready for that. */
typedef struct {
    const Problem *problem;
    bool records;   /* each forward rate comes with its record for the adjoint */
    Replay *replay; /* the flow that the adjoint goes back over; NULL in a forward march */

    Model model;
    size_t size; /* of the stepper's vector */
    RungeKutta fixed;
    Adaptive *adaptive;
    bool solved;       /* the model's latest solve is for the present state */
    size_t solves;     /* so far */
    double solve_time; /* of the latest */

    StepError step_error;   /* of fixed steps forwards, in radii */
    double cost_of_flows;   /* for state_error_scale */
    double *size_integrals; /* for adjoint_error_scale */
} March;

/* Starts, or starts again, at `degree`, from a vector in any layout, which may be its own. Without a vector
 * it starts from zeros. */
void march_set(March *march, int degree, double time, const Layout *layout, const double *vector);
void march_release(March *march);

double march_time(const March *march);
const double *march_state(const March *march);

/* Failures are the model's, at solve_time, or the stepper's. */

/* Solves for the present state, unless that is done. */
Status march_solve(March *march);
/* Solves forwards for another state, without moving. */
Status march_solve_aside(March *march, double time, const double *state);

/* A fixed step to `to`, or an error-controlled one towards it that is no longer than `longest` and skips
 * nothing of a path. */
Status march_step(March *march, double to, double longest);

#endif
