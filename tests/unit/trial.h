/* Seeded static cases, on which the error estimate is set against the true error. */
#ifndef TESTS_TRIAL_H
#define TESTS_TRIAL_H

#include <stdint.h>

#include "stokes/estimate.h"

/* The ranges of the cases. */
typedef struct {
    double most_aspect, least_gap;
    int most_degree;
} TrialRange;

typedef struct {
    int degree;
    double aspect, gap, viscosity_ratio; /* the gap is 0 for a lone drop */
    double estimate, error;              /* the larger of each, over the drops */
    ErrorParts parts;                    /* behind that estimate */
} Trial;

/* The true velocity comes from a higher degree, a finer quadrature and, at a film, a gathered grid. */
Trial trial_run(const TrialRange *range, uint64_t seed);

#endif
