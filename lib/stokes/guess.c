#include "stokes/guess.h"

#include <stdbool.h>
#include <string.h>

#include "base/memory.h"

Guess guess_create(size_t size, size_t period) {
    return (Guess){size, period + 1, 0, NEW_ROWS(double, size, period + 1)};
}

static double *slot(const Guess *guess, size_t ahead) {
    return guess->past + (guess->solves + ahead) % guess->slots * guess->size;
}

void guess_predict(const Guess *guess, double *density) {
    const double *last = slot(guess, guess->slots - 1), *from = slot(guess, 0), *to = slot(guess, 1);
    const bool known = guess->solves >= guess->slots;
    for (size_t i = 0; i < guess->size; i++) density[i] = last[i] + (known ? to[i] - from[i] : 0);
}

void guess_record(Guess *guess, const double *density) {
    memcpy(slot(guess, 0), density, guess->size * sizeof *density);
    guess->solves++;
}
