#include "layer/ewald/bins.h"

#include <stdlib.h>

#include "base/memory.h"

Bins bins_create(const Cloud *cloud, const Lattice *lattice, double side) {
    const size_t count = cloud->groups * cloud->size;
    Bins bins = {count, .bin_count = 1, .original = SCRATCH(size_t, count),
                 .position = SCRATCH_ROWS(double, 3, count)};
    for (size_t k = 0; k < 3; k++)
        bins.bin_count *= bins.along[k] = (size_t)fmax(1, floor(1 / (side * vec3_norm(lattice->dual[k]))));
    bins.start = NEW(size_t, bins.bin_count + 2);
    SCOPED size_t *bin_of = NEW(size_t, count);
    SCOPED Vec3 *wrapped = SCRATCH(Vec3, count);
    for (size_t i = 0; i < count; i++) {
        wrapped[i] = lattice_wrap(
            lattice, vec3_at(cloud->position + 3 * (i - i % cloud->size), cloud->size, i % cloud->size));
        for (size_t k = 0; k < 3; k++) {
            const double most = (double)bins.along[k],
                         place = (vec3_dot(lattice->dual[k], wrapped[i]) + 0.5) * most;
            bin_of[i] =
                bin_of[i] * bins.along[k] + (place > 0 ? (size_t)(place < most ? place : most - 1) : 0);
        }
        bins.start[bin_of[i] + 2]++;
    }
    for (size_t bin = 0; bin < bins.bin_count; bin++) bins.start[bin + 2] += bins.start[bin + 1];
    for (size_t i = 0; i < count; i++) {
        const size_t to = bins.start[bin_of[i] + 1]++;
        bins.original[to] = i;
        vec3_put(bins.position, count, to, wrapped[i]);
    }
    return bins;
}

void bins_release(const Bins *bins) {
    FREE(bins->start, bins->original, bins->position);
}

Run *bins_around(const Bins *bins, const Lattice *lattice, size_t bin, double distance, size_t *count) {
    long first[3], width[3];
    for (size_t k = 3; k-- > 0; bin /= bins->along[k]) {
        const long reach = (long)ceil(distance * vec3_norm(lattice->dual[k]) * (double)bins->along[k]);
        first[k] = (long)(bin % bins->along[k]) - reach;
        width[k] = 2 * reach + 1;
    }
    *count = (size_t)(width[0] * width[1] * width[2]);
    Run *runs = SCRATCH(Run, *count);
    for (long i = 0; i < (long)*count; i++) {
        const long offset[3] = {i / width[2] / width[1], i / width[2] % width[1], i % width[2]};
        double cell[3];
        size_t other = 0;
        for (size_t k = 0; k < 3; k++) {
            const double along = (double)bins->along[k], place = (double)(first[k] + offset[k]);
            cell[k] = floor(place / along);
            other = other * bins->along[k] + (size_t)(place - cell[k] * along);
        }
        runs[i] =
            (Run){{bins->start[other], bins->start[other + 1]}, lattice_point(lattice, vec3_from(cell))};
    }
    return runs;
}
