/* The first guess for GMRES at each stage: the last stage's density, plus the change that the same stage
 * brought one step earlier. */
#ifndef EVOLVE_GUESS_H
#define EVOLVE_GUESS_H

#include "evolve/problem.h"

typedef struct {
    size_t size;   /* of one density; 0 when no solve needs a guess */
    size_t slots;  /* stages + 1 */
    size_t solves; /* so far */
    double *past;  /* [slots][size]: solve k is in slot k modulo slots */
} Guess;

/* The caller frees `past`. */
Guess guess_create(const Problem *problem);

void guess_predict(const Guess *guess, double *density);
void guess_record(Guess *guess, const double *density);

#endif
