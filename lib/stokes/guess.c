#include "stokes/guess.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

/* More slots gain little, and large clouds get fewer, to keep to SPARE_VALUES of memory. */
enum { MOST_SLOTS = 14, FEWEST_SLOTS = 4, SPARE_VALUES = 8000000, MOST_SAMPLES = 256 };

Guess guess_create(size_t size) {
    const size_t samples = size < MOST_SAMPLES ? size : MOST_SAMPLES, slot_size = size + 2 * samples;
    const size_t slots = (size_t)fmax(fmin(SPARE_VALUES / ((double)size + 1), MOST_SLOTS), FEWEST_SLOTS);
    return (Guess){size, slots, samples, slot_size, 0, NEW_ROWS(double, slots, slot_size)};
}

/* Age 0 is the latest solve. */
static double *slot(const Guess *guess, size_t age) {
    return guess->past + (guess->solves - 1 - age) % guess->slots * guess->slot_size;
}

/* Steps of the golden ratio spread the samples evenly, and fall in with no period of the grid. */
static void set_key(const Guess *guess, const Surface *surfaces, const double *rhs, double *key) {
    const double golden = 0.6180339887498949;
    const size_t each = 3 * surfaces->sphere->nodes;
    for (size_t i = 0; i < guess->samples; i++) {
        const double place = (double)i * golden;
        const size_t at = (size_t)((place - floor(place)) * (double)guess->size);
        key[i] = rhs[at];
        key[guess->samples + i] = surfaces[at / each].points[at % each];
    }
}

void guess_predict(const Guess *guess, const Surface *surfaces, const double *rhs, double tolerance,
                   double *density) {
    memset(density, 0, guess->size * sizeof *density);
    if (guess->solves == 0) return;
    /* Each column is a key less the latest. Below it stands a ridge, the error that its density would bring
     * in. */
    const size_t samples = guess->samples,
                 count = (guess->solves < guess->slots ? guess->solves : guess->slots) - 1,
                 length = 2 * samples + count;
    double *columns = NEW_ROWS(double, count + 2, length), *key = columns + (count + 1) * length,
           weights[MOST_SLOTS];
    set_key(guess, surfaces, rhs, key);
    const double *latest = slot(guess, 0);
    const double units[2] = {fmax(dense_norm(samples, key), dense_norm(samples, latest + guess->size)),
                             surface_radius(surfaces) * sqrt((double)samples)};
    for (size_t j = 0; j <= count; j++) {
        const double *other = j < count ? slot(guess, j + 1) + guess->size : key;
        for (size_t part = 0; part < 2; part++)
            for (size_t i = part * samples; i < (part + 1) * samples; i++)
                columns[j * length + i] = (other[i] - latest[guess->size + i]) / units[part];
        if (j < count) columns[j * length + 2 * samples + j] = tolerance;
    }
    dense_least_squares(count, length, columns, weights);
    double rest = 1;
    for (size_t j = 0; dense_is_finite(count, weights) && j < count; j++) {
        dense_add(guess->size, weights[j], slot(guess, j + 1), density);
        rest -= weights[j];
    }
    dense_add(guess->size, rest, latest, density);
    free(columns);
}

void guess_record(Guess *guess, const Surface *surfaces, const double *rhs, const double *density) {
    guess->solves++;
    memcpy(slot(guess, 0), density, guess->size * sizeof *density);
    set_key(guess, surfaces, rhs, slot(guess, 0) + guess->size);
}
