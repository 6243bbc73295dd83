#include "evolve/guess.h"

#include <string.h>

#include "base/memory.h"
#include "evolve/timeline.h"
#include "stokes/solver.h"

Guess guess_create(const Problem *problem) {
    const size_t slots = scheme_of(problem->time.method)->stages + 1;
    const size_t size =
        fluids_differ(problem->drops, problem->fluids) ? 6 * mode_count(problem->degree) * problem->drops : 0;
    return (Guess){size, slots, 0, NEW_ROWS(double, size, slots)};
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
