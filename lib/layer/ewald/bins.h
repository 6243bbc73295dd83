/* Points that are wrapped into the lattice's cell, and sorted into bins along its edges. */
#ifndef LAYER_EWALD_BINS_H
#define LAYER_EWALD_BINS_H

#include "layer/tree.h"

typedef struct {
    size_t count, along[3], bin_count;
    size_t *start;    /* [bin_count + 1]; the last edge's index runs fastest */
    size_t *original; /* group * size + index */
    double *position; /* [3][count] */
} Bins;

/* They are about as wide as `side`. */
Bins bins_create(const Cloud *cloud, const Lattice *lattice, double side);
void bins_release(const Bins *bins);

/* A run of the points, in one of their images. */
typedef struct {
    Span span;
    Vec3 shift;
} Run;

/* A new array [*count] that holds every image within a distance of a bin. */
Run *bins_around(const Bins *bins, const Lattice *lattice, size_t bin, double distance, size_t *count);

#endif
