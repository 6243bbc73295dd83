#include "domain/planes/slit_waves.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "sphere/legendre.h"

/* The integrand is exp(-k clearance) times up to GROWTH powers of k, and ANGULAR_DEGREE of its direction. Its
 * poles take RINGS_PER_EXPONENT Gauss nodes for each factor e of accuracy. They are fitted so that points
 * anywhere in the slit meet the tolerance, which test_walls.c holds. */
static const double GROWTH = 2.5, RINGS_PER_EXPONENT = 1.1;
enum { ANGULAR_DEGREE = 4 };

/* Of the trapezoidal rule on the circle for exp(i x cos(angle)), whose error is J_n(x), by Kapteyn's bound.
 */
static size_t angles_for(double x, double exponent) {
    double n = floor(x) + 1;
    while (n * (acosh(n / x) - sqrt(1 - pow(x / n, 2))) < exponent) n++;
    return (size_t)n;
}

/* A new array. */
static Ring *plan_rings(const WaveRange *range, size_t *count) {
    const double exponent = -log(range->tolerance),
                 top = (exponent + GROWTH * log(exponent)) / range->clearance;
    const double span = fmax(range->span, 1e-3 * range->width);
    *count = (size_t)fmax(RINGS_PER_EXPONENT * exponent + top * span / 4, 8);
    SCOPED double *nodes = SCRATCH(double, *count), *weights = SCRATCH(double, *count);
    gauss_legendre(*count, nodes, weights);
    Ring *rings = NEW(Ring, *count);
    for (size_t i = 0; i < *count; i++) {
        const double k = top * (1 + nodes[i]) / 2, decay = k * range->clearance;
        const size_t waves =
            (angles_for(k * span, exponent - decay + GROWTH * log1p(decay)) + ANGULAR_DEGREE + 1) / 2;
        /* The layer's kernels are those of a force of minus the strength. */
        rings[i] = (Ring){.k = k,
                          .weight = -weights[i] * top * k / (4 * M_PI * (double)waves),
                          .width = range->width,
                          .waves = waves};
    }
    return rings;
}

static size_t blocks_in(const Points *points) {
    return (points->count + BLOCK - 1) / BLOCK;
}

static Block block_of(const Points *points, size_t index, const Points *sources) {
    const size_t first = index * BLOCK;
    const Vec3 origin = {sources->position[0], sources->position[sources->stride], 0};
    Block block = {.count = points->count - first < BLOCK ? points->count - first : BLOCK};
    block.padded = (block.count + WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR;
    for (size_t i = 0; i < block.padded; i++) {
        const size_t point = first + (i < block.count ? i : block.count - 1);
        vec3_put((double *)block.place, BLOCK, i,
                 vec3_sub(vec3_at(points->position, points->stride, point), origin));
        if (points->vector && i < block.count)
            vec3_put((double *)block.vector, BLOCK, i, vec3_at(points->vector, points->stride, point));
    }
    return block;
}

static void fill_ring(Ring *ring, Kernel kernel, size_t blocks, const Block *sources) {
    const size_t waves = ring->waves;
    SCOPED double *directions = SCRATCH(double, 2 * waves);
    for (size_t wave = 0; wave < waves; wave++)
        sincos(M_PI * (double)wave / (double)waves, &directions[2 * wave + 1], &directions[2 * wave]);
    ring->turns = DUPLICATE(double, directions, 2 * waves);
    dense_scale(2 * waves, ring->k / (2 * M_PI), ring->turns);
    ring->coefficients = SCRATCH_ROWS(double, wave_quantities(kernel) * WAVE_TERMS, 2 * waves);

    SCOPED double *sums = NEW_ROWS(double, waves, 2 * MOMENTS);
    ISA_CHOOSE(ring_gather)(ring, blocks, sources, sums);
    const Reflection reflection = reflection_create(ring->k, ring->width);
    for (size_t wave = 0; wave < waves; wave++) {
        const double *cosine = sums + 2 * wave * MOMENTS, *sine = cosine + MOMENTS;
        double complex moments[3][WAVE_TERMS], terms[MOST_QUANTITIES][WAVE_TERMS];
        for (size_t i = 0; i < MOMENTS; i++)
            moments[i / WAVE_TERMS][i % WAVE_TERMS] = ring->weight * (cosine[i] - I * sine[i]);
        reflect_wave(&reflection, kernel, directions + 2 * wave, moments, terms);
        for (size_t i = 0; i < wave_quantities(kernel) * WAVE_TERMS; i++) {
            ring->coefficients[2 * (i * waves + wave)] = creal(terms[i / WAVE_TERMS][i % WAVE_TERMS]);
            ring->coefficients[2 * (i * waves + wave) + 1] = -cimag(terms[i / WAVE_TERMS][i % WAVE_TERMS]);
        }
    }
}

/* result[component * stride + point] */
static void add_rings(size_t count, const Ring *rings, Kernel kernel, const Block *block, size_t stride,
                      double *result) {
    static const size_t STRESS[3][3] = {{0, 5, 4}, {5, 1, 3}, {4, 3, 2}};
    double values[MOST_QUANTITIES][BLOCK] = {0};
    ISA_CHOOSE(ring_scatter)(count, rings, wave_quantities(kernel), block, values);
    for (size_t k = 0; k < kernel_components(kernel); k++)
        for (size_t i = 0; i < block->count; i++) {
            const Vec3 row = {values[STRESS[k][0]][i], values[STRESS[k][1]][i], values[STRESS[k][2]][i]};
            result[k * stride + i] += kernel.quantity == LAYER_FLUX
                                          ? vec3_dot(row, vec3_at((const double *)block->vector, BLOCK, i))
                                          : values[k][i];
        }
}

void slit_waves_add(Kernel kernel, const WaveRange *range, const Points *sources, const Points *targets,
                    double *result) {
    size_t count = 0;
    SCOPED Ring *rings = plan_rings(range, &count);
    SCOPED Block *blocks = SCRATCH(Block, blocks_in(sources));
    for (size_t i = 0; i < blocks_in(sources); i++) blocks[i] = block_of(sources, i, sources);
#pragma omp parallel
    {
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < count; i++)
            if (ranks_own(i)) fill_ring(&rings[i], kernel, blocks_in(sources), blocks);
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < blocks_in(targets); i++) {
            const Block block = block_of(targets, i, sources);
            add_rings(count, rings, kernel, &block, targets->stride, result + i * BLOCK);
        }
    }
    for (size_t i = 0; i < count; i++) {
        free(rings[i].turns);
        free(rings[i].coefficients);
    }
}
