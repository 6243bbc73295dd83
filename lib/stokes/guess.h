/*
 * The first guess for GMRES in a sequence of solves. Each solve has a key: a sample of its right-hand side
 * and of its nodes. The new key is fitted by an affine combination of the last ones, and the guess is that
 * combination of their densities. On a smooth path that extrapolates at high order, whatever the steps and
 * their stages. The idea is that of Fischer, Comput. Methods Appl. Mech. Eng. 163, 193 (1998).
 */
#ifndef STOKES_GUESS_H
#define STOKES_GUESS_H

#include <stddef.h>

#include "surface/surface.h"

typedef struct {
    size_t size; /* of one density; 0 when no solve needs a guess */
    size_t slots, samples, slot_size;
    size_t solves; /* so far */
    double *past;  /* [slots][slot_size]: the density, then the key, of solve k in slot k modulo slots */
} Guess;

/* The caller frees `past`. The first guess is zero. */
Guess guess_create(size_t size);

/* The past densities were found to this relative tolerance, whose errors the guess must not magnify. */
void guess_predict(const Guess *guess, const Surface *surfaces, const double *rhs, double tolerance,
                   double *density);
void guess_record(Guess *guess, const Surface *surfaces, const double *rhs, const double *density);

#endif
