/* A seeded generator (SplitMix64) that gives the same numbers on every machine. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

/* Start one as `Random random = {seed}`. */
typedef struct {
    uint64_t state;
} Random;

double random_uniform(Random *random, double low, double high);

#endif
