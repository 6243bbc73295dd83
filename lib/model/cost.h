/* The cost and its derivatives: the weighted sums over the terms of cost/terms.h. */
#ifndef MODEL_COST_H
#define MODEL_COST_H

#include "model/problem.h"

/* Whether the cost depends on the drops, so that there is an adjoint to solve; whether on their velocity; and
 * whether on their targets at all times. */
bool cost_has_adjoint(const Problem *problem);
bool cost_reads_velocity(const Problem *problem);
bool cost_follows_paths(const Problem *problem);

/* Whether every weight is 0. */
bool cost_is_empty(const Problem *problem);

/* velocity is [drop][3][nodes]. */
double cost_running(const Problem *problem, const Surface *surfaces, const double *velocity, double time);
double cost_closing(const Problem *problem, const Surface *surfaces);

/* The weight of the measurements, and their cost at the model's values fitted[measurement_count]. */
double cost_fit_weight(const Problem *problem);
double cost_of_misfits(const Problem *problem, const double *fitted);

/* The size that the terms of the drops would have if each drop missed its target by its radius, in a problem
 * whose unit of time this is: one of them at weight 1, and their weighted sum. */
double cost_term_of_a_miss(const Problem *problem, const Surface *surfaces, double unit_of_time,
                           size_t index);
double cost_of_a_miss(const Problem *problem, const Surface *surfaces, double unit_of_time);

/* The running cost of the amplitudes at their largest. */
double cost_of_the_flows(const Problem *problem);

/* How far a cost of this value is off, over the relative error of the drops: a sum of squares errs by its
 * root. */
double cost_sensitivity(double cost, double of_a_miss, double error);

/* Fails with STATUS_BREAKDOWN unless the cost is finite. */
Status cost_check(double cost);

/* Each adds a density on one drop to derivative[nodes]: that of the running cost by u.n and by the shape, and
 * that of the closing cost by the shape. */
void cost_add_velocity_derivative(const DropState *drop, double *derivative);
void cost_add_running_derivative(const DropState *drop, double *derivative);
void cost_add_closing_derivative(const Problem *problem, size_t drop, const Surface *surface,
                                 double *derivative);

/* Both add to by_knot, the derivatives of the cost by the knots of all the flows, in file order. The first
 * adds one instant of a quadrature in time: sensitivity[flow], which is the drops' share, and the running
 * cost's own. */
void cost_add_instant_to_knots(const Problem *problem, double time, double weight, const double *sensitivity,
                               double *by_knot);
void cost_add_closing_to_knots(const Problem *problem, double *by_knot);

#endif
