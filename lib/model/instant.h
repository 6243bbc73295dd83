/* The static problem: the flow about fixed surfaces at the start time, its cost, and its adjoint.
 * `modes` is always the surfaces' harmonics, [drop][3][modes]. */
#ifndef MODEL_INSTANT_H
#define MODEL_INSTANT_H

#include "model/estimator.h"

typedef struct {
    double *velocity;      /* [drop][3][nodes] */
    double *density;       /* [drop][3][nodes]: q, up to a constant times n on each drop */
    double *drop_velocity; /* [drop][3] */
    double *stresslet;     /* [drop][9] */
    double outputs[MOST_DOMAIN_OUTPUTS][MOST_OUTPUT_VALUES]; /* the domain's, at the case's viscosity */

    double cost;
    size_t iterations; /* of GMRES */
} InstantFlow;

/* Points anywhere. One that lies on a surface gets the pressure on the outer side. */
typedef struct {
    size_t count;
    const double *points; /* [3][count] */
    double *velocity;     /* [3][count] */
    double *pressure;     /* [count] */
} Probes;

typedef struct {
    double *velocity;       /* [drop][3][nodes]: u* */
    double *density;        /* [drop][3][nodes]: q* */
    double *shape_gradient; /* [drop][nodes]: Phi, with dJ = integral of Phi (dx.n) dS */
    double *sensitivity;    /* [problem_channels] */

    size_t iterations;
} InstantAdjoint;

/* Zeroed arrays of the right sizes. */
InstantFlow instant_flow_create(const Problem *problem);
void instant_flow_release(InstantFlow *flow);
InstantAdjoint instant_adjoint_create(const Problem *problem);
void instant_adjoint_release(InstantAdjoint *adjoint);

/* Fills `flow`, and the caller's arrays in `probes` unless that is NULL. Both solves measure their error with
 * the estimator, unless that is NULL. */
Status instant_solve(const Problem *problem, const double *modes, InstantFlow *flow, Estimator *estimator,
                     const Probes *probes);

/* Reads the flow's velocity and density. */
Status instant_solve_adjoint(const Problem *problem, const double *modes, const InstantFlow *flow,
                             Estimator *estimator, InstantAdjoint *adjoint);

#endif
