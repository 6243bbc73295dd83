/* The flow far from the drops: the sum over the flows of amplitude(t) times velocity(x). */
#ifndef STOKES_FAR_FIELD_H
#define STOKES_FAR_FIELD_H

#include <stdbool.h>

#include "base/status.h"
#include "stokes/polynomial.h"

typedef struct {
    char *name;
    Polynomial velocity[3];
    Polynomial gradient[3][3]; /* [i][j] = d velocity[i] / d x[j] */
    Polynomial pressure;       /* zero at the origin */
    size_t knots;              /* equally spaced from the start to the end; one knot is a constant */
    double *amplitude;         /* [knots], linear in between */
    double first_peak;         /* the largest |amplitude| that the case gave, whatever the controls do */
    bool control;
    double lower, upper; /* infinite when there is no bound */
} Flow;

typedef struct {
    size_t count;
    Flow *flows;
} FarField;

/* Derives the gradient and the pressure from the velocity. Fails, with the divergence or curl that
 * is left over, when the velocity is not a Stokes flow. */
Status flow_complete(Flow *flow);
void far_field_release(FarField *far_field);

/* The knots of all the flows. */
size_t far_field_knots(const FarField *far_field);

/* Below, `phase` is the part of the run that has passed, in [0, 1]; it is 0 in a static problem. */

/* Adds `amount` times each knot's weight in the amplitude to knots[flow->knots]. */
void flow_spread(const Flow *flow, double phase, double amount, double *knots);
double flow_amplitude(const Flow *flow, double phase);

/* The root mean square of the velocity at amplitude 1, over points[3][count]. */
double flow_speed(const Flow *flow, size_t count, const double *points);

/* Each adds to its last argument. Points, normals and vectors are [3][count]. The traction is
 * (-p I + grad u + grad u^T) n. */
void flow_add_velocity(const Flow *flow, double amplitude, size_t count, const double *points,
                       double *velocity);
void far_field_add_velocity(const FarField *far_field, double phase, size_t count, const double *points,
                            double *velocity);
void far_field_add_pressure(const FarField *far_field, double phase, size_t count, const double *points,
                            double *pressure);
void far_field_add_traction(const FarField *far_field, double phase, size_t count, const double *points,
                            const double *normal, double *traction);

#endif
