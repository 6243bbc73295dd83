#include "stokes/guess.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

Guess guess_create(size_t size, size_t period) {
    const size_t slots = period > 0 ? period + 1 : 2;
    return (Guess){size, slots, period > 0, 0, NEW_ROWS(double, size, slots), {0}};
}

static double *slot(const Guess *guess, size_t ahead) {
    return guess->past + (guess->solves + ahead) % guess->slots * guess->size;
}

void guess_predict(const Guess *guess, double time, double *density) {
    const double *last = slot(guess, guess->slots - 1), *from = slot(guess, 0), *to = slot(guess, 1);
    double ahead = guess->solves >= guess->slots ? 1 : 0;
    if (ahead > 0 && !guess->periodic) {
        /* Further out, the line would magnify the errors of its two points more than it gains. */
        const double furthest = 5, last_time = guess->time[(guess->solves + 1) % 2];
        ahead = (time - last_time) / (last_time - guess->time[guess->solves % 2]);
        if (!(fabs(ahead) <= furthest)) ahead = 0;
    }
    for (size_t i = 0; i < guess->size; i++) density[i] = last[i] + ahead * (to[i] - from[i]);
}

void guess_record(Guess *guess, double time, const double *density) {
    if (!guess->periodic) {
        if (guess->solves > 0 && time == guess->time[(guess->solves + 1) % 2]) guess->solves--;
        guess->time[guess->solves % 2] = time;
    }
    memcpy(slot(guess, 0), density, guess->size * sizeof *density);
    guess->solves++;
}
