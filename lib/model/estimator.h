/* Follows the error estimates of a sequence of solves: warns of them once, and says which degree they call
 * for. */
#ifndef MODEL_ESTIMATOR_H
#define MODEL_ESTIMATOR_H

#include "model/model.h"
#include "stokes/estimate.h"

/* A larger estimate is warned of. */
static const double ERROR_WARNING = 1e-3;

typedef struct {
    const Problem *problem;
    EstimateMemory *memory; /* [drop] */
    double *estimate;       /* [drop], of the solve that was measured last */
    size_t worst;           /* the drop with the largest */
    ErrorParts largest;     /* of each part over the drops, in what is to be held to the accuracy */
    double total, if_lower; /* likewise, of their sum; and of that at the next lower degree */
    int degree;             /* of that solve */
    int hold; /* the measures to go before the degree may fall; or minus those in which a fall is on trial */
    bool warned;
} Estimator;

Estimator estimator_create(const Problem *problem);
void estimator_release(Estimator *estimator);

/* Estimates the error of the model's latest solve, whose surfaces must still be placed. All ranks call it
 * together. */
void estimator_measure(Estimator *estimator, const Model *model);

/* Warns, the first time only, if the last estimate is too large. `what` is "velocity" or "adjoint velocity",
 * and the time is left out in a static problem. */
void estimator_warn(Estimator *estimator, const char *what, double time);

/* The degree to go on with after so many steps: the same, unless the degree is automatic. */
int estimator_degree(Estimator *estimator, size_t steps);

/* The lowest automatic degree that is at least this, or else the highest. */
int estimator_degree_from(double least);

/* Whether the degree is automatic, and a higher one would lower the last estimate. */
bool estimator_can_rise(const Estimator *estimator);

/* The automatic degree from which to try for these surfaces, modes[drop][3][modes] at the design's degree. */
int estimator_first_degree(const Problem *problem, const double *modes);

#endif
