/* The flow far from the drops: the sum over the flows of amplitude(t) times velocity(x). A field that drives
 * an effect has an amplitude too, and counts as a flow without a velocity. */
#ifndef STOKES_FAR_FIELD_H
#define STOKES_FAR_FIELD_H

#include "domain/domain.h"
#include "stokes/formula.h"
#include "stokes/polynomial_flow.h"
#include "surface/surface.h"
#include <stdbool.h>

typedef struct {
    char *name, *origin; /* the latter says where it was given, for messages */
    PolynomialFlow polynomial;
    Formula formula[3];          /* the velocity, if it is no polynomial */
    const Port *port;            /* the domain's, if it is that; the polynomial then has only its pressure */
    const struct Effect *effect; /* that it drives instead, or NULL */
    Formula stress;              /* with which it does, over the outer viscosity */
    size_t knots;                /* equally spaced from the start to the end; one knot is a constant */
    double *amplitude;           /* [knots], linear in between */
    double before, after;        /* how far the knots reach beyond the start and the end, in phase */
    double first_peak;           /* the largest |amplitude| that the case gave, whatever the controls do */
    bool control;
    double natural_size; /* of a control, under an automatic weight of the cost */
    double lower, upper; /* infinite when there is no bound */
} Flow;

typedef struct {
    size_t count;
    Flow *flows;
} FarField;

static inline bool flow_is_formula(const Flow *flow) {
    return flow->formula[0].count > 0;
}

void flow_set_port(Flow *flow, const Port *port);

void far_field_release(FarField *far_field);

/* The knots of all the flows. */
size_t far_field_knots(const FarField *far_field);

/* Below, `phase` is the part of the run that has passed, in [0, 1]; it is 0 in a static problem. */

/* The phase of a knot or, if that lies outside the run, of the nearer end. */
double flow_knot_phase(const Flow *flow, size_t knot);

/* Adds `amount` times each knot's weight in the amplitude to knots[flow->knots]. */
void flow_spread(const Flow *flow, double phase, double amount, double *knots);
double flow_amplitude(const Flow *flow, double phase);

/* The root mean square of the velocity at amplitude 1, over points[3][count]. */
double flow_speed(const Flow *flow, size_t count, const double *points);

/* Each adds to its last argument. Points and vectors are [3][count], and gradient[i][j][count] is d u_i / d
 * x_j. */
void flow_add_velocity(const Flow *flow, double amplitude, size_t count, const double *points,
                       double *velocity);
void flow_add_gradient(const Flow *flow, double amplitude, size_t count, const double *points,
                       double *gradient);
void far_field_add_velocity(const FarField *far_field, double phase, size_t count, const double *points,
                            double *velocity);

/* A flow's pressure is zero at the origin or, if it is singular there, at the spare point. */
void far_field_add_pressure(const FarField *far_field, double phase, Vec3 spare, size_t count,
                            const double *points, double *pressure);

/* (-p I + grad u + grad u^T) n at the nodes, with p counted from its value at the first. */
void far_field_add_traction(const FarField *far_field, double phase, const Surface *surface,
                            double *traction);

#endif
