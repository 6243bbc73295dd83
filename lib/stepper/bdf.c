/* The formulas and the choice of steps and orders are CVODE's: Hindmarsh and others, ACM Trans. Math. Softw.
 * 31, 363 (2005). Two parts are replaced. Its norm, a root mean square, would hide the few values that matter
 * among the many that are small, so it is the largest value here. And the Newton iteration is ours, since the
 * system has no matrix to set up. */
#include "stepper/bdf.h"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "stepper/anderson.h"

enum { MOST_ITERATIONS = 20, PLAIN_ITERATIONS = 4, MOST_FAILURES = 15 };

/* The part of the tolerance that the Newton iteration may leave. The predictor magnifies what is left some
 * sixty times, and at CVODE's own tenth that noise can hold the steps down. */
static const double NEWTON_SHARE = 0.02;

/* With no matrix to renew, even a small gain in the step is worth taking. */
static const double LEAST_GROWTH = 1.1;

struct Bdf {
    System system;
    double tolerance;
    SUNContext context;
    void *cvode;
    SUNNonlinearSolver newton;
    SUNNonlinSolSysFn residual; /* CVODE's, of the step's equation */
    N_Vector state, change;
    double *outputs;    /* of the latest rate */
    double contraction; /* of the Newton iteration, when it was last seen */
    int iterations;     /* in the latest solve */
    Status status;      /* of the latest rate */
    bool plan_is_known; /* CVODE reports none before its first step, and a stale one at a stop time */
};

static double *values_of(N_Vector vector) {
    return N_VGetArrayPointer(vector);
}

static double largest_weighted(N_Vector vector, N_Vector weights) {
    return weighted_norm((size_t)N_VGetLength(vector), values_of(vector), values_of(weights));
}

/* To CVODE, 1 is a failure that a shorter step may avoid. */
static int give_rate(double time, N_Vector state, N_Vector rate, void *context) {
    Bdf *bdf = context;
    bdf->status =
        bdf->system.rate(bdf->system.context, time, 0, values_of(state), values_of(rate), bdf->outputs);
    if (bdf->status == STATUS_OK) return 0;
    return bdf->status == STATUS_BREAKDOWN ? 1 : -1;
}

static int give_weights(N_Vector state, N_Vector weights, void *context) {
    const Bdf *bdf = context;
    system_weights(&bdf->system, values_of(state), bdf->tolerance, values_of(weights));
    return 0;
}

static SUNNonlinearSolver_Type newton_type(SUNNonlinearSolver solver) {
    (void)solver;
    return SUNNONLINEARSOLVER_ROOTFIND;
}

static int newton_take_residual(SUNNonlinearSolver solver, SUNNonlinSolSysFn residual) {
    ((Bdf *)solver->content)->residual = residual;
    return 0;
}

static int newton_count(SUNNonlinearSolver solver, long *iterations) {
    *iterations = ((Bdf *)solver->content)->iterations;
    return 0;
}

/* Stops once the corrections still to come would add up to less than `goal`. In a very stiff system a small
 * error in the state is a large one in the rate, which the caller keeps, so a few more iterations may go to
 * bring that down. */
static int newton_solve(SUNNonlinearSolver solver, N_Vector predicted, N_Vector correction, N_Vector weights,
                        double goal, int set_up, void *cvode) {
    (void)predicted, (void)set_up;
    const double largest_residual = 0.3, distrust = 1.2;
    Bdf *bdf = solver->content;
    double gamma = 0, previous = INFINITY, first = 0;
    CVodeGetCurrentGamma(cvode, &gamma);
    /* The longer ago the contraction was seen, the less it is relied on. */
    bdf->contraction = fmin(distrust * bdf->contraction + 0.01, 0.9);
    SCOPED_BY(anderson_release) Anderson secants = anderson_create(bdf->system.size, values_of(weights));
    SCOPED double *mixed = SCRATCH(double, bdf->system.size);
    for (bdf->iterations = 1; bdf->iterations <= MOST_ITERATIONS; bdf->iterations++) {
        const int failure = bdf->residual(correction, bdf->change, cvode);
        if (failure != 0) return failure;
        const double residual = largest_weighted(bdf->change, weights);
        if (isinf(residual)) break;
        anderson_mix(&secants, values_of(correction), values_of(bdf->change), mixed);
        bdf->system.implicit(bdf->system.context, gamma, values_of(bdf->change));
        dense_add(bdf->system.size, 1, mixed, values_of(bdf->change));
        dense_add(bdf->system.size, -1, values_of(bdf->change), values_of(correction));

        const double size = largest_weighted(bdf->change, weights);
        if (bdf->iterations > 1) bdf->contraction = fmin(size / previous, 0.9);
        const bool converged = size * bdf->contraction / (1 - bdf->contraction) <= goal;
        if (converged && (residual <= largest_residual || bdf->iterations >= PLAIN_ITERATIONS)) return 0;
        if (bdf->iterations == 1) first = size;
        if (isinf(size) || (bdf->iterations > PLAIN_ITERATIONS && size > first)) break;
        previous = size;
    }
    return SUN_NLS_CONV_RECVR;
}

Bdf *bdf_create(const System *system, double tolerance, double time, const double *state, double first_step) {
    Bdf *bdf = NEW(Bdf, 1);
    *bdf = (Bdf){*system, tolerance, .outputs = NEW(double, system->outputs), .contraction = 0.5};
#if SUNDIALS_VERSION_MAJOR >= 7
    SUNContext_Create(SUN_COMM_NULL, &bdf->context);
    SUNContext_ClearErrHandlers(bdf->context);
#else
    SUNContext_Create(NULL, &bdf->context);
#endif
    bdf->state =
        N_VMake_Serial((sunindextype)system->size, DUPLICATE(double, state, system->size), bdf->context);
    bdf->state->ops->nvwrmsnorm = largest_weighted;
    bdf->change = N_VClone(bdf->state);
    bdf->newton = SUNNonlinSolNewEmpty(bdf->context);
    bdf->newton->content = bdf;
    bdf->newton->ops->gettype = newton_type;
    bdf->newton->ops->setsysfn = newton_take_residual;
    bdf->newton->ops->getnumiters = newton_count;
    bdf->newton->ops->solve = newton_solve;

    bdf->cvode = CVodeCreate(CV_BDF, bdf->context);
#if SUNDIALS_VERSION_MAJOR < 7
    CVodeSetErrFile(bdf->cvode, NULL);
#endif
    if (!bdf->change || CVodeInit(bdf->cvode, give_rate, time, bdf->state) != CV_SUCCESS)
        memory_exhausted((double)system->size * sizeof(double));
    CVodeSetUserData(bdf->cvode, bdf);
    CVodeWFtolerances(bdf->cvode, give_weights);
    CVodeSetNonlinearSolver(bdf->cvode, bdf->newton);
    CVodeSetNonlinConvCoef(bdf->cvode, NEWTON_SHARE);
    CVodeSetInitStep(bdf->cvode, first_step);
    CVodeSetMaxErrTestFails(bdf->cvode, MOST_FAILURES);
    CVodeSetMaxConvFails(bdf->cvode, MOST_FAILURES);
    CVodeSetMaxHnilWarns(bdf->cvode, -1);

    CVodeSetEtaFixedStepBounds(bdf->cvode, 0, LEAST_GROWTH);
    return bdf;
}

void bdf_destroy(Bdf *bdf) {
    if (!bdf) return;
    CVodeFree(&bdf->cvode);
    SUNNonlinSolFreeEmpty(bdf->newton);
    free(values_of(bdf->state));
    N_VDestroy(bdf->state);
    N_VDestroy(bdf->change);
    SUNContext_Free(&bdf->context);
    FREE(bdf->outputs, bdf);
}

/* CVODE plans each step at the end of the one before, and only a stop time shortens that plan:
 * CVodeSetMaxStep binds the step after it. A stop time that is not reached would cut that one short instead,
 * so the limit is made one only when the plan may pass it. */
Status bdf_step(Bdf *bdf, double stop, double limit, double *time, double *state, double *outputs) {
    if (!bdf->plan_is_known || bdf_next_step(bdf) >= fabs(limit - *time)) stop = limit;
    double reached = *time;
    int flag = CVodeSetStopTime(bdf->cvode, stop);
    if (flag == CV_SUCCESS) flag = CVode(bdf->cvode, stop, bdf->state, &reached, CV_ONE_STEP);
    if (flag < 0 || reached == *time) return bdf->status != STATUS_OK ? bdf->status : stepper_stalled();
    bdf->plan_is_known = flag != CV_TSTOP_RETURN;
    *time = reached;
    memcpy(state, values_of(bdf->state), bdf->system.size * sizeof *state);
    memcpy(outputs, bdf->outputs, bdf->system.outputs * sizeof *outputs);
    return STATUS_OK;
}

double bdf_next_step(const Bdf *bdf) {
    double step = 0;
    CVodeGetCurrentStep(bdf->cvode, &step);
    return fabs(step);
}

void bdf_interpolate(const Bdf *bdf, double time, double *state) {
    /* Outside the last step CVODE would leave the vector as it was. */
    if (CVodeGetDky(bdf->cvode, time, 0, bdf->change) != CV_SUCCESS) N_VConst(NAN, bdf->change);
    memcpy(state, values_of(bdf->change), bdf->system.size * sizeof *state);
}
