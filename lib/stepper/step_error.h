/* The error of fixed Runge-Kutta steps, at no further evaluation: the last stage of a step and the first of
 * the next are rates at one time, and differ as far as the states behind them do. The steps' errors are added
 * up in size. */
#ifndef STEPPER_STEP_ERROR_H
#define STEPPER_STEP_ERROR_H

#include "stepper/runge_kutta.h"

/* Starts as all zeros, with last_rate[size] allocated. */
typedef struct {
    double sum;
    double step;   /* of the last step, until its error has been added; else 0 */
    double spread; /* of the rates at that step's midpoint */
    double *last_rate;
} StepError;

/* Call the first after a step of this length, and the second once the next has begun. */
void step_error_note(StepError *error, const RungeKutta *stepper, double step);
void step_error_add(StepError *error, const RungeKutta *stepper);

#endif
