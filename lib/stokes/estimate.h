/* How far a solve's surface velocity is from the true one, drop by drop, in the root mean square and relative
 * to that velocity. share/doc/accuracy.md says how well this holds. */
#ifndef STOKES_ESTIMATE_H
#define STOKES_ESTIMATE_H

#include "stokes/solver.h"

typedef struct {
    double density;                          /* from the harmonics that q lacks */
    double shape;                            /* from those that the surface lacks */
    double quadrature;                       /* from the singular integral */
    double density_if_lower, shape_if_lower; /* what the first two would come to at a lower degree */
    double closeness;                        /* to a neighbour: from 0, to 1 at a film */
} ErrorParts;

/* What an estimate keeps of each drop from one solve to the next. It starts as all zeros. */
typedef struct {
    double residual; /* of layer_residuals */
    double anisotropy,
        tail; /* of the surface when that was measured, which is done again once they have changed */
    double top_speed;
} EstimateMemory;

/* Sets parts[drop] for the solution of solver_solve, and updates memory[drop]. All ranks call it together. */
void estimate_errors(const Solver *solver, const Forcing *forcing, const double *density,
                     const double *velocity, int lower_degree, EstimateMemory *memory, ErrorParts *parts);

static inline double error_total(const ErrorParts *parts) {
    return parts->density + parts->shape + parts->quadrature;
}

#endif
