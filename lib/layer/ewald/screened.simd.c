#include "layer/ewald/screened.h"

#include "base/simd.h"

enum { CHUNK = 256 };

/* Sources near the targets, in cutoffs from the middle of those, and in a unit of strength. */
typedef struct {
    const Split *split;
    double middle[3], unit;
    Real least; /* the square of the core */
    size_t count;
    Real position[3][CHUNK], strength[3][CHUNK];
} Chunk;

typedef long long Wide __attribute__((vector_size(SIMD_BYTES)));

SIMD_INLINE Vec dot(const Vec a[3], const Vec b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Horner's rule waits on itself, so it runs on a few vectors at once. */
enum { TOGETHER = 4 };

SIMD_INLINE void set_factors(const Split *split, size_t count, Vec factors[][2]) {
    Real terms[2][MOST_TERMS];
    const size_t most = split->smooth[split->smooth[0].count < split->smooth[1].count].count;
    for (size_t i = 0; i < 2 * most; i++)
        terms[i / most][i % most] = (Real)split->smooth[i / most].term[i % most];
    for (size_t j = 0; j < count; j += TOGETHER) {
        Vec x[TOGETHER], sums[TOGETHER][2] = {0};
        UNROLL for (size_t v = 0; v < TOGETHER; v++) x[v] = factors[j + v][0];
        for (size_t i = most; i-- > 0;)
            UNROLL for (size_t v = 0; v < 2 * TOGETHER; v++) sums[v / 2][v % 2] =
                sums[v / 2][v % 2] * x[v / 2] + terms[v % 2][i];
        UNROLL for (size_t v = 0; v < 2 * TOGETHER; v++) factors[j + v / 2][v % 2] = sums[v / 2][v % 2];
    }
}

SIMD_INLINE void sum_block(LayerQuantity quantity, const Chunk *chunk, const Points *targets, size_t first,
                           double *result) {
    const double cutoff = chunk->split->cutoff;
    const size_t left = targets->count - first;
    Vec x[3], normal[3] = {0}, sum[3] = {0}, factors[CHUNK + TOGETHER][2];
    UNROLL for (size_t k = 0; k < 3; k++) {
        x[k] = vec_load_scaled(targets->position + k * targets->stride + first, left, chunk->middle[k],
                               1 / cutoff);
        if (quantity == LAYER_FLUX)
            normal[k] = vec_load_scaled(targets->vector + k * targets->stride + first, left, 0, 1);
    }
    for (size_t j = 0; j < chunk->count; j++) {
        const Vec r[3] = {x[0] - chunk->position[0][j], x[1] - chunk->position[1][j],
                          x[2] - chunk->position[2][j]};
        factors[j][0] = -vec_max(1 - 2 * dot(r, r), vec_splat(-1));
    }
    for (size_t j = chunk->count; j % TOGETHER != 0; j++) factors[j][0] = vec_splat(0);
    set_factors(chunk->split, chunk->count, factors);
    for (size_t j = 0; j < chunk->count; j++) {
        const Vec r[3] = {x[0] - chunk->position[0][j], x[1] - chunk->position[1][j],
                          x[2] - chunk->position[2][j]},
                  f[3] = {vec_splat(chunk->strength[0][j]), vec_splat(chunk->strength[1][j]),
                          vec_splat(chunk->strength[2][j])};
        const Vec square = dot(r, r), inverse = vec_rsqrt(vec_max(square, vec_splat(chunk->least))),
                  cube = inverse * inverse * inverse, along = dot(r, f);
        const Wide within = (Wide)(square < 1);
        Vec plain = -factors[j][0], radial = -factors[j][1];
        if (quantity == LAYER_VALUE) plain += inverse, radial += cube;
        if (quantity == LAYER_FLUX) radial -= 6 * cube * inverse * inverse;
        if (quantity == LAYER_PRESSURE) plain += 2 * cube;
        const Vec a = (Vec)((Wide)plain & within), b = (Vec)((Wide)radial & within) * along;
        if (quantity == LAYER_VALUE) {
            UNROLL for (size_t k = 0; k < 3; k++) sum[k] += a * f[k] + b * r[k];
        } else if (quantity == LAYER_FLUX) {
            const Vec facing = dot(r, normal), of_r = a * dot(f, normal) + b * facing;
            UNROLL for (size_t k = 0; k < 3; k++) sum[k] +=
                a * (facing * f[k] + along * normal[k]) + of_r * r[k];
        } else {
            sum[0] += a * along;
        }
    }
    for (size_t k = 0; k < (quantity == LAYER_PRESSURE ? 1 : 3); k++)
        vec_add_scaled(result + k * targets->stride + first, left,
                       chunk->unit / cutoff / (quantity == LAYER_VALUE ? 1 : cutoff), sum[k]);
}

static void sum_chunk(Chunk *chunk, const Points *targets, double *result) {
    for (size_t first = 0; first < targets->count; first += LANES)
        if (chunk->split->quantity == LAYER_VALUE)
            sum_block(LAYER_VALUE, chunk, targets, first, result);
        else if (chunk->split->quantity == LAYER_FLUX)
            sum_block(LAYER_FLUX, chunk, targets, first, result);
        else
            sum_block(LAYER_PRESSURE, chunk, targets, first, result);
    chunk->count = 0;
}

/* Sets the middle of the box about the targets, and its half-widths in cutoffs. */
static void bound_targets(const Points *targets, Chunk *chunk, double half[3]) {
    for (size_t k = 0; k < 3; k++) {
        double low = INFINITY, high = -INFINITY;
        for (const double *x = targets->position + k * targets->stride, *end = x + targets->count; x < end;
             x++) {
            low = *x < low ? *x : low;
            high = *x > high ? *x : high;
        }
        chunk->middle[k] = (low + high) / 2;
        half[k] = (high - low) / (2 * chunk->split->cutoff);
    }
}

void SIMD_NAME(sum_screened)(const Split *split, double core, double unit, const Points *sources,
                             size_t count, const Run *runs, const Points *targets, double *result) {
    const double per_cutoff = 1 / split->cutoff, per_unit = 1 / unit;
    Chunk chunk;
    chunk.split = split;
    chunk.unit = unit;
    chunk.least = (Real)pow(core * per_cutoff, 2);
    chunk.count = 0;
    double half[3];
    bound_targets(targets, &chunk, half);
    const unsigned underflow = underflow_to_zero();
    for (const Run *run = runs; run < runs + count; run++) {
        const double origin[3] = {chunk.middle[0] - run->shift.x, chunk.middle[1] - run->shift.y,
                                  chunk.middle[2] - run->shift.z};
        for (size_t j = run->span.first; j < run->span.last; j++) {
            double square = 0;
            UNROLL for (size_t k = 0; k < 3; k++) {
                const double place = (sources->position[k * sources->stride + j] - origin[k]) * per_cutoff,
                             beyond = fabs(place) - half[k];
                square += beyond * (beyond + fabs(beyond));
                chunk.position[k][chunk.count] = (Real)place;
                chunk.strength[k][chunk.count] = (Real)(sources->vector[k * sources->stride + j] * per_unit);
            }
            chunk.count += square < 2;
            if (chunk.count == CHUNK) sum_chunk(&chunk, targets, result);
        }
    }
    sum_chunk(&chunk, targets, result);
    underflow_restore(underflow);
}
