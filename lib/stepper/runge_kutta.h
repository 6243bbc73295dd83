/* Explicit Runge-Kutta steps, forwards or backwards in time. */
#ifndef STEPPER_RUNGE_KUTTA_H
#define STEPPER_RUNGE_KUTTA_H

#include <stdbool.h>

#include "stepper/system.h"
#include "stepper/tableau.h"

typedef struct {
    const Tableau *tableau;
    System system;
    double time;
    double *state;   /* [size], at `time` */
    double *rates;   /* [stages][size], of the last step */
    double *outputs; /* [stages][outputs], likewise */
    bool begun;      /* the first stage of the next step has been evaluated, in place of the last step's */
} RungeKutta;

/* Copies the state. */
RungeKutta runge_kutta_create(const Tableau *tableau, const System *system, double time, const double *state);
void runge_kutta_release(RungeKutta *stepper);

/* Evaluates the rate at the current time, which the next step then need not. */
Status runge_kutta_begin(RungeKutta *stepper);

/* One step to the time `to`. A failure leaves the time and the state as they were. */
Status runge_kutta_step(RungeKutta *stepper, double to);

/* The two halves of a step, for a caller who judges it in between. The first evaluates the stages. The second
 * adds `step` times their rates, each with its weight, to sum[size]. */
Status runge_kutta_stages(RungeKutta *stepper, double to);
void runge_kutta_add(const RungeKutta *stepper, double step, const double *weights, double *sum);

#endif
