/* Explicit Runge-Kutta schemes. With k(s) the rate at stage s,
 *
 *     k(s) = f(t + offset[s] h, y + h sum of coupling[s][r] k(r)),     y(t + h) = y + h sum of weight[s]
 * k(s). */
#ifndef STEPPER_TABLEAU_H
#define STEPPER_TABLEAU_H

#include <stddef.h>

enum { MAX_STAGES = 7 };

typedef struct {
    size_t stages;
    double offset[MAX_STAGES], coupling[MAX_STAGES][MAX_STAGES], weight[MAX_STAGES];
    double stability; /* the largest h times decay rate that it damps */
    double accuracy;  /* the h times rate of change at which it is accurate enough for everyday use */
} Tableau;

/* Each is its own adjoint: run backwards over the forward stages in reverse, it keeps its coefficients and
 * its order. */
extern const Tableau CLASSICAL_RK4, SSP_RK2;

/* A scheme whose last stage is at the end of the step, with what it takes to control the error and to
 * interpolate. */
typedef struct {
    Tableau tableau;
    double error[MAX_STAGES]; /* its weights less those of a scheme one order lower */
    double bulge[MAX_STAGES]; /* the weights of s^2 (1 - s)^2, to add to Hermite's cubic at t + s h */
} EmbeddedPair;

extern const EmbeddedPair DORMAND_PRINCE;

#endif
