/* The paper's filter: mode (n, m) is divided by 1 + alpha (n (n + 1))^(2 power), and dropped when
 * |m| exceeds `order`. */
#ifndef SPHERE_FILTER_H
#define SPHERE_FILTER_H

#include <stdbool.h>

#include "sphere/sphere.h"

typedef struct {
    double alpha;
    bool cross_validate; /* choose alpha for each call by generalised cross-validation */
    int power;
    int order; /* negative: no cut */
} Filter;

/* modes[fields][modes] = the filtered harmonics of values[fields][nodes]. Returns the alpha used. */
double filter_analyze(const Filter *filter, const Sphere *sphere, size_t fields, const double *values,
                      double *modes);

#endif
