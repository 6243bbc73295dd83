/* Clouds of spheres, for the tests and benchmarks of the point sums. */
#ifndef TESTS_CLOUDS_H
#define TESTS_CLOUDS_H

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/vec3.h"
#include "layer/kernels/stokes.h"
#include "layer/summation.h"
#include "sphere/legendre.h"

typedef enum { LATTICE, TWO_CLUSTERS, LINE, TENFOLD_RADII, ARRANGEMENTS } Arrangement;

/* Random vectors; the same force everywhere; and n (n.A n) with a random A for each sphere, which is
 * smooth and has no net force, like surface tension. All are multiplied by the nodes' areas. */
typedef enum { RANDOM_LOAD, UNIFORM_LOAD, FORCE_FREE_LOAD, LOADS } Load;

typedef struct {
    size_t count, size;
    double *position, *normal, *strength[LOADS];
} Spheres;

/* A place in the smallest cubic lattice of spacing 3 that has `count`, jittered by up to 0.4. */
static inline Vec3 lattice_site(size_t index, size_t count, Random *random) {
    size_t side = 1;
    while (side * side * side < count) side++;
    double site[3];
    for (size_t k = 0; k < 3; k++, index /= side)
        site[k] = 3 * (double)(index % side) + random_uniform(random, -0.4, 0.4);
    return vec3_from(site);
}

static inline Vec3 sphere_center(Arrangement arrangement, size_t index, size_t count, Random *random,
                                 double *radius) {
    *radius = 1;
    if (arrangement == LATTICE) return lattice_site(index, count, random);
    if (arrangement == LINE) return (Vec3){0, 0, 3 * (double)index};
    if (arrangement == TWO_CLUSTERS)
        return vec3_step(lattice_site(index / 2, (count + 1) / 2, random), (double)(index % 2),
                         (Vec3){9e3, 4e3, 0});
    /* Large spheres on a lattice, each with nine small ones close around it. */
    Random site = {index / 10};
    const Vec3 large = vec3_scale(15, lattice_site(index / 10, (count + 9) / 10, &site));
    const double angle = 0.7 * (double)(index % 10), tilt = random_uniform(random, 0.8, 2.3);
    if (index % 10 == 0) *radius = 10;
    return vec3_step(large, index % 10 ? 13 : 0,
                     (Vec3){sin(tilt) * cos(angle), sin(tilt) * sin(angle), cos(tilt)});
}

static inline Spheres spheres_create(Arrangement arrangement, size_t count, int degree) {
    const size_t rings = (size_t)degree + 1, size = 2 * rings * rings;
    Spheres spheres = {count, size, NEW(double, 3 * size * count), NEW(double, 3 * size * count), {0}};
    for (Load load = 0; load < LOADS; load++) spheres.strength[load] = NEW(double, 3 * size * count);
    double *heights = NEW(double, rings), *weights = NEW(double, rings);
    gauss_legendre(rings, heights, weights);
    Random random = {5};
    for (size_t index = 0, start = 0; index < count; index++, start += 3 * size) {
        double radius = 0, strain[9], noise[3];
        const Vec3 center = sphere_center(arrangement, index, count, &random, &radius);
        for (size_t k = 0; k < 9; k++) strain[k] = random_uniform(&random, -1, 1);
        for (size_t node = 0; node < size; node++) {
            const size_t ring = node / (2 * rings);
            const double step = M_PI / (double)rings, phi = step * (double)node, z = heights[ring];
            const double area = radius * radius * step * weights[ring];
            const Vec3 n = {sqrt(1 - z * z) * cos(phi), sqrt(1 - z * z) * sin(phi), z};
            for (size_t k = 0; k < 3; k++) noise[k] = random_uniform(&random, -1, 1);
            const Vec3 loads[LOADS] = {
                vec3_from(noise), {0, 0, -1}, vec3_scale(vec3_dot(n, vec3_apply(strain, n)), n)};
            vec3_put(spheres.position + start, size, node, vec3_step(center, radius, n));
            vec3_put(spheres.normal + start, size, node, n);
            for (Load load = 0; load < LOADS; load++)
                vec3_put(spheres.strength[load] + start, size, node, vec3_scale(area, loads[load]));
        }
    }
    free(heights);
    free(weights);
    return spheres;
}

static inline void spheres_destroy(Spheres *spheres) {
    free(spheres->position);
    free(spheres->normal);
    for (Load load = 0; load < LOADS; load++) free(spheres->strength[load]);
}

/* The spheres acting on each other. */
static inline SumLayout spheres_layout(const Spheres *spheres, double tolerance) {
    const Cloud cloud = {spheres->count, spheres->size, spheres->position, spheres->normal};
    return (SumLayout){cloud,     cloud,
                       true,      0.25 * sqrt(4 * M_PI / (double)spheres->size),
                       tolerance, .summation = SUMMATION_AUTO};
}

/* A new array with the sum, from a plan of its own. */
static inline double *sum_once(const Summation *summation, const SumLayout *layout, Kernel kernel,
                               const double *strength) {
    double *result = NEW(double, kernel_components(kernel) * layout->targets.groups * layout->targets.size);
    void *plan = summation->plan(layout);
    summation->apply(plan, kernel, strength, result);
    summation->destroy(plan);
    return result;
}

/* The root mean square of a - b over that of b. */
static inline double relative_error(size_t count, const double *a, const double *b) {
    double error = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        error += (a[i] - b[i]) * (a[i] - b[i]);
        size += b[i] * b[i];
    }
    return sqrt(error / size);
}

#endif
