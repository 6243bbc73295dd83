/* The first guess for GMRES in a sequence of solves whose pattern repeats, as the stages of a Runge-Kutta
 * scheme do: the last density, plus the change that the same solve brought one period earlier. */
#ifndef STOKES_GUESS_H
#define STOKES_GUESS_H

#include <stddef.h>

typedef struct {
    size_t size;   /* of one density; 0 when no solve needs a guess */
    size_t slots;  /* the period + 1 */
    size_t solves; /* so far */
    double *past;  /* [slots][size]: solve k is in slot k modulo slots */
} Guess;

/* The caller frees `past`. The first guess is zero. */
Guess guess_create(size_t size, size_t period);

void guess_predict(const Guess *guess, double *density);
void guess_record(Guess *guess, const double *density);

#endif
