/* The adjoint rate joined to a stepper, at the degree in use: the counterpart of run/march.h, from the end
 * time backwards.
 *
 * The stepper's vector is the adjoint state. With error control it goes on with the time integral of each
 * channel's sensitivity, so that those are controlled and interpolated too. */
#ifndef RUN_BACK_MARCH_H
#define RUN_BACK_MARCH_H

#include "model/model.h"
#include "run/replay.h"
#include "stepper/adaptive.h"
#include "stepper/runge_kutta.h"

/* It must not move once it has been set. All zeros, with the first member filled, is ready for that. */
typedef struct {
    const Problem *problem;
    Model model;
    size_t solves;

    RungeKutta fixed;
    const double *records; /* [stages], of the forward step to go back over, at the problem's degree */

    Adaptive *adaptive;
    Replay *replay;      /* owned */
    double *size_so_far; /* [drop]: the time integral of the root mean square of X* */
} BackMarch;

/* Starts at the end time, from the final surfaces [drop][3][modes] at the problem's degree, and the
 * measurements there. */
Status back_march_start(BackMarch *march, int degree, const double *final_modes, MeasuredRange measured);
void back_march_change_degree(BackMarch *march, int degree);
void back_march_release(BackMarch *march);

double back_march_time(const BackMarch *march);
const double *back_march_state(const BackMarch *march);

/* A fixed step to `to`, or an error-controlled one towards it that is no longer than `longest`. */
Status back_march_step(BackMarch *march, double to, double longest);

/* Takes in the measurements at the time that a step has reached. */
Status back_march_jump(BackMarch *march, MeasuredRange measured);

/* At the start time, adds the derivatives by the first centres to by_parameter[parameter_count]. */
Status back_march_finish(BackMarch *march, double *by_parameter);

#endif
