#include "layer/walls/slit_waves.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "layer/walls/phases.h"
#include "layer/walls/reflection.h"
#include "sphere/legendre.h"

/* Points that are taken together, and the sums that each wave takes of the sources. */
enum { BLOCK = 64, MOMENTS = 3 * WAVE_TERMS };

/* The integrand is exp(-k clearance) times up to GROWTH powers of k, and ANGULAR_DEGREE of its direction. Its
 * poles take RINGS_PER_EXPONENT Gauss nodes for each factor e of accuracy. They are fitted so that points
 * anywhere in the slit meet the tolerance, which test_walls.c holds. */
static const double GROWTH = 2.5, RINGS_PER_EXPONENT = 1.1;
enum { ANGULAR_DEGREE = 4 };

/* The waves of one length. They fill a half circle, since the other half is their conjugate. */
typedef struct {
    double k, weight;
    size_t waves;
    double *turns;        /* [waves][2]: k / 2 pi */
    double *coefficients; /* [quantity][term][waves][2]: of the cosine and the sine; NULL on another rank */
} Ring;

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
    double *nodes = SCRATCH(double, 2 * *count), *weights = nodes + *count;
    gauss_legendre(*count, nodes, weights);
    Ring *rings = NEW(Ring, *count);
    for (size_t i = 0; i < *count; i++) {
        const double k = top * (1 + nodes[i]) / 2, decay = k * range->clearance;
        const size_t waves =
            (angles_for(k * span, exponent - decay + GROWTH * log1p(decay)) + ANGULAR_DEGREE + 1) / 2;
        /* The layer's kernels are those of a force of minus the strength. */
        rings[i] =
            (Ring){.k = k, .weight = -weights[i] * top * k / (4 * M_PI * (double)waves), .waves = waves};
    }
    free(nodes);
    return rings;
}

/* Up to BLOCK points, with the last repeated to fill whole vectors. */
typedef struct {
    size_t count, padded;
    double offsets[2 * BLOCK]; /* [2][padded], from the first source */
    double height[BLOCK];
} Block;

static Block block_of(const Points *points, size_t first, const Points *sources) {
    Block block = {.count = points->count - first < BLOCK ? points->count - first : BLOCK};
    block.padded = (block.count + WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR;
    for (size_t i = 0; i < block.padded; i++) {
        const Vec3 point =
            vec3_at(points->position, points->stride, first + (i < block.count ? i : block.count - 1));
        block.offsets[i] = point.x - sources->position[0];
        block.offsets[block.padded + i] = point.y - sources->position[sources->stride];
        block.height[i] = point.z;
    }
    return block;
}

static void set_profiles(const Ring *ring, double width, const Block *block,
                         double profiles[WAVE_TERMS][BLOCK]) {
    const double whole = exp(-ring->k * width);
    for (size_t i = 0; i < block->count; i++) profiles[0][i] = exp(-ring->k * block->height[i]);
    for (size_t i = 0; i < block->count; i++) {
        profiles[1][i] = profiles[0][i] * ring->k * block->height[i];
        profiles[2][i] = whole / profiles[0][i];
        profiles[3][i] = profiles[2][i] * ring->k * (width - block->height[i]);
    }
}

/* A new array [wave][2][component][term]: the sums over the sources with the cosine, and with the sine. */
static double *sum_sources(const Ring *ring, double width, const Points *sources) {
    const size_t rows = 2 * ring->waves;
    double *sums = NEW_ROWS(double, rows, MOMENTS), *phases = SCRATCH_ROWS(double, rows, BLOCK + MOMENTS),
           *part = phases + rows * BLOCK;
    for (size_t first = 0; first < sources->count; first += BLOCK) {
        const Block block = block_of(sources, first, sources);
        double profiles[WAVE_TERMS][BLOCK], columns[BLOCK][3][WAVE_TERMS] = {0};
        set_profiles(ring, width, &block, profiles);
        for (size_t i = 0; i < block.count; i++)
            for (size_t k = 0; k < 3; k++)
                for (size_t term = 0; term < WAVE_TERMS; term++)
                    columns[i][k][term] =
                        sources->vector[k * sources->stride + first + i] * profiles[term][i];
        ISA_CHOOSE(wave_phases)(ring->waves, ring->turns, block.padded, block.offsets, phases);
        dense_multiply(rows, block.padded, MOMENTS, phases, (const double *)columns, part);
        dense_add(rows * MOMENTS, 1, part, sums);
    }
    free(phases);
    return sums;
}

static void fill_ring(Ring *ring, Kernel kernel, double width, const Points *sources) {
    const size_t waves = ring->waves;
    double *directions = SCRATCH(double, 2 * waves);
    for (size_t wave = 0; wave < waves; wave++)
        sincos(M_PI * (double)wave / (double)waves, &directions[2 * wave + 1], &directions[2 * wave]);
    ring->turns = DUPLICATE(double, directions, 2 * waves);
    dense_scale(2 * waves, ring->k / (2 * M_PI), ring->turns);
    ring->coefficients = SCRATCH_ROWS(double, wave_quantities(kernel) * WAVE_TERMS, 2 * waves);

    double *sums = sum_sources(ring, width, sources);
    const Reflection reflection = reflection_create(ring->k, width);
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
    free(sums);
    free(directions);
}

static void add_ring(const Ring *ring, size_t quantities, double width, const Block *block,
                     double sums[MOST_QUANTITIES][BLOCK]) {
    double *phases = SCRATCH_ROWS(double, 2 * ring->waves, BLOCK);
    double profiles[WAVE_TERMS][BLOCK], terms[MOST_QUANTITIES * WAVE_TERMS * BLOCK];
    set_profiles(ring, width, block, profiles);
    ISA_CHOOSE(wave_phases)(ring->waves, ring->turns, block->padded, block->offsets, phases);
    dense_multiply(quantities * WAVE_TERMS, 2 * ring->waves, block->padded, ring->coefficients, phases,
                   terms);
    for (size_t row = 0; row < quantities * WAVE_TERMS; row++)
        for (size_t i = 0; i < block->count; i++)
            sums[row / WAVE_TERMS][i] += profiles[row % WAVE_TERMS][i] * terms[row * block->padded + i];
    free(phases);
}

static void add_to_result(Kernel kernel, double sums[MOST_QUANTITIES][BLOCK], size_t count,
                          const Points *targets, size_t first, double *result) {
    static const size_t STRESS[3][3] = {{0, 5, 4}, {5, 1, 3}, {4, 3, 2}};
    for (size_t k = 0; k < kernel_components(kernel); k++)
        for (size_t i = 0; i < count; i++) {
            const Vec3 row = {sums[STRESS[k][0]][i], sums[STRESS[k][1]][i], sums[STRESS[k][2]][i]};
            result[k * targets->stride + first + i] +=
                kernel == KERNEL_TRACTION
                    ? vec3_dot(row, vec3_at(targets->vector, targets->stride, first + i))
                    : sums[k][i];
        }
}

void slit_waves_add(Kernel kernel, const WaveRange *range, const Points *sources, const Points *targets,
                    double *result) {
    size_t count = 0;
    Ring *rings = plan_rings(range, &count);
#pragma omp parallel
    {
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < count; i++)
            if (ranks_own(i)) fill_ring(&rings[i], kernel, range->width, sources);
#pragma omp for schedule(dynamic)
        for (size_t first = 0; first < targets->count; first += BLOCK) {
            const Block block = block_of(targets, first, sources);
            double sums[MOST_QUANTITIES][BLOCK] = {0};
            for (size_t i = 0; i < count; i++)
                if (rings[i].coefficients)
                    add_ring(&rings[i], wave_quantities(kernel), range->width, &block, sums);
            add_to_result(kernel, sums, block.count, targets, first, result);
        }
    }
    for (size_t i = 0; i < count; i++) {
        free(rings[i].turns);
        free(rings[i].coefficients);
    }
    free(rings);
}
