/* The first guess for GMRES in a sequence of solves whose pattern repeats, as the stages of a Runge-Kutta
 * scheme do: the last density, plus the change that the same solve brought one period earlier. Where there is
 * no period, it is the line through the last two times. */
#ifndef STOKES_GUESS_H
#define STOKES_GUESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t size;  /* of one density; 0 when no solve needs a guess */
    size_t slots; /* the period + 1, or 2 */
    bool periodic;
    size_t solves;  /* so far */
    double *past;   /* [slots][size]: solve k is in slot k modulo slots */
    double time[2]; /* without a period: of the two slots */
} Guess;

/* The caller frees `past`. The first guess is zero. A period of 0 is none. */
Guess guess_create(size_t size, size_t period);

void guess_predict(const Guess *guess, double time, double *density);
void guess_record(Guess *guess, double time, const double *density);

#endif
