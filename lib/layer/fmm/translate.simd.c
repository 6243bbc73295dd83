/* Translations in O(order^3): turn the expansion until the move is along z, move it, and turn it back.
 * Each turn is built from turns about z, which are diagonal, and the exchange of x and z, which is the
 * same matrix for every direction. So a batch of translations shares all its matrices, and the lanes
 * hold the potentials of each.
 *
 * White and Head-Gordon, J. Chem. Phys. 105, 5061 (1996). */
#include <stdlib.h>

#include "base/memory.h"
#include "base/simd.h"
#include "layer/fmm/tables.h"

enum {
    COLUMNS = 2,
    ROW_LANES = COLUMNS * LANES,
    FOLDED = (int)LANES < (int)VECTOR_POTENTIALS ? COLUMNS
                                                 : 1, /* the fewest vectors that keep the potentials apart */
    MOST_ROWS = VECTOR_REGISTERS >= 32 ? 12 : 6,
};

/* One coefficient of every expansion in a batch. */
typedef struct {
    Vec column[COLUMNS];
} Row;

typedef struct {
    Row cosine[DEGREES], sine[DEGREES];
} Turn;

typedef struct {
    int from, to, width;
    size_t potentials;
    const double *expansion[ROW_LANES];
    Turn azimuth, tilt;
    Row shrink, grow, factor; /* degree n is scaled by shrink^n before the move, and factor grow^n after */
    Row offset;               /* of the origin's center from the target's, in the lanes of phi */
} Batch;

/* The lanes are added up only once, after the last batch. */
typedef struct {
    Vec potentials[FOLDED], psi;
} Total;

static inline int smaller(int a, int b) {
    return a < b ? a : b;
}

static inline int larger(int a, int b) {
    return a > b ? a : b;
}

/* out[i] = sum over j of matrix[j * stride + i] in[j], with steps between the rows of in and out. */
typedef struct {
    const double *matrix;
    ptrdiff_t stride;
    const Row *in;
    ptrdiff_t in_step;
    Row *out;
    ptrdiff_t out_step;
} Product;

SIMD_INLINE void multiply_rows(int rows, int first, int inner, const Product *product) {
    Vec sum[MOST_ROWS][COLUMNS];
    UNROLL for (int i = 0; i < rows; i++) UNROLL for (int c = 0; c < COLUMNS; c++) sum[i][c] = vec_splat(0);
    for (ptrdiff_t j = 0; j < inner; j++) {
        const Row *in = product->in + j * product->in_step;
        const double *entries = product->matrix + j * product->stride + first;
        UNROLL for (int i = 0; i < rows; i++) {
            UNROLL for (int c = 0; c < COLUMNS; c++) sum[i][c] += entries[i] * in->column[c];
        }
    }
    Row *out = product->out + first * product->out_step;
    const ptrdiff_t step = product->out_step;
    UNROLL for (int i = 0; i < rows; i++) {
        UNROLL for (int c = 0; c < COLUMNS; c++) out[i * step].column[c] = sum[i][c];
    }
}

SIMD_INLINE void multiply(int rows, int inner, const Product *product) {
    for (int first = 0; first < rows;) {
        /* A last block of few rows would wait on the latency of its sums. */
        const int left = rows - first;
        const int block = left <= MOST_ROWS ? left : smaller(MOST_ROWS, (left + 1) / 2);
        UNROLL for (int size = 1; size <= MOST_ROWS; size++) {
            if (block == size) multiply_rows(size, first, inner, product);
        }
        first += block;
    }
}

/* The modes of one degree: mode m is at zero[m * step], for |m| <= width. */
typedef struct {
    Row *zero;
    ptrdiff_t step;
    int width;
} Degree;

static void swap_axes(const SwapBlock blocks[4], const double *entries, Degree in, Degree out) {
    for (const SwapBlock *block = blocks; block < blocks + 4; block++) {
        const ptrdiff_t in_step = block->sign * in.step, out_step = block->sign * out.step;
        const Product product = {entries + block->start,          block->rows,
                                 in.zero + block->from * in_step, 2 * in_step,
                                 out.zero + block->to * out_step, 2 * out_step};
        multiply((out.width + 2 - block->to) / 2, (in.width + 2 - block->from) / 2, &product);
    }
}

/* Turns the axes about z by the angle, or with direction = -1 back. */
SIMD_INLINE void turn_pair(const Turn *turn, double direction, int m, int c, Vec *cosine, Vec *sine) {
    const Vec a = *cosine, b = *sine, along = turn->cosine[m].column[c];
    const Vec across = direction * turn->sine[m].column[c];
    *cosine = along * a + across * b;
    *sine = along * b - across * a;
}

SIMD_INLINE void turn_and_scale(const Turn *turn, double direction, Row scale, int n, Row *zero) {
    UNROLL for (int c = 0; c < COLUMNS; c++) zero->column[c] *= scale.column[c];
    for (int m = 1; m <= n; m++) {
        UNROLL for (int c = 0; c < COLUMNS; c++) {
            Vec a = scale.column[c] * zero[m].column[c], b = scale.column[c] * zero[-m].column[c];
            turn_pair(turn, direction, m, c, &a, &b);
            zero[m].column[c] = a;
            zero[-m].column[c] = b;
        }
    }
}

SIMD_INLINE Vec load_mode(size_t potentials, const Batch *batch, size_t mode, int c) {
    const size_t lane = (size_t)c * LANES;
    const double *const *expansion = batch->expansion + lane / potentials;
    if (potentials == 1) {
        Vec v = {0};
        UNROLL for (size_t i = 0; i < LANES; i++) v[i] = expansion[i][mode];
        return v;
    }
#if SIMD_BYTES == 64
    return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(expansion[0] + potentials * mode)),
                              _mm256_loadu_pd(expansion[1] + potentials * mode), 1);
#else
    return vec_load(expansion[0] + potentials * mode + lane % potentials);
#endif
}

SIMD_INLINE void load_degree(size_t potentials, const Batch *batch, int n, Row *zero) {
    UNROLL for (int c = 0; c < COLUMNS; c++) zero->column[c] =
        load_mode(potentials, batch, mode_index(n, 0), c);
    for (int m = 1; m <= n; m++) {
        UNROLL for (int c = 0; c < COLUMNS; c++) {
            Vec a = load_mode(potentials, batch, mode_index(n, m), c),
                b = load_mode(potentials, batch, mode_index(n, -m), c);
            turn_pair(&batch->azimuth, 1, m, c, &a, &b);
            zero[m].column[c] = a;
            zero[-m].column[c] = b;
        }
    }
}

SIMD_INLINE void add_mode(Row offset, Row row, Total *total) {
    UNROLL for (int c = 0; c < COLUMNS; c++) total->potentials[c % FOLDED] += row.column[c];
    total->psi += offset.column[0] * row.column[0] + offset.column[1] * row.column[1];
}

SIMD_INLINE void add_degree(const Batch *batch, int n, const Row *zero, Total *totals) {
    const Row offset = batch->offset;
    add_mode(offset, *zero, totals);
    for (int m = 1; m <= n; m++) {
        Row a = zero[m], b = zero[-m];
        UNROLL for (int c = 0; c < COLUMNS; c++)
            turn_pair(&batch->azimuth, -1, m, c, a.column + c, b.column + c);
        add_mode(offset, a, totals + m);
        add_mode(offset, b, totals - m);
    }
}

static void translate_batch(Translation translation, const Batch *batch, Row *axial, Total *totals) {
    const Tables *tables = fmm_tables();
    const double *swap_in = translation == LOCAL_TO_LOCAL ? tables->local_swap : tables->multipole_swap;
    const double *swap_out =
        translation == MULTIPOLE_TO_MULTIPOLE ? tables->multipole_swap : tables->local_swap;
    /* The turned expansion is at [m][n]; an odd step spreads it over the cache. */
    const int width = batch->width;
    const ptrdiff_t step = (larger(batch->from, batch->to) + 1) | 1;
    Row *const turned = axial + (width + 3) * step, *const moved = turned - step;
    Row buffers[2][2 * DEGREES + 3], *const one = buffers[0] + DEGREES + 1,
                                            *const other = buffers[1] + DEGREES + 1;

    Row scale = {{vec_splat(1), vec_splat(1)}};
    for (int n = 0; n <= batch->from; n++) {
        FOR_POTENTIALS(batch->potentials, load_degree, batch, n, one);
        swap_axes(tables->blocks[n], swap_in, (Degree){one, 1, n}, (Degree){other, 1, n});
        turn_and_scale(&batch->tilt, 1, scale, n, other);
        swap_axes(tables->blocks[n], swap_in, (Degree){other, 1, n},
                  (Degree){turned + n, step, smaller(n, width)});
        UNROLL for (int c = 0; c < COLUMNS; c++) scale.column[c] *= batch->shrink.column[c];
    }
    /* Each m lands where the one before it was read. */
    for (int m = -width; m <= width; m++) {
        const int low = m < 0 ? -m : m;
        Product product = {
            tables->factorial[low % 2] + 2 * low, 1, turned + m * step + low, 1, moved + m * step + low, 1};
        if (translation != MULTIPOLE_TO_LOCAL) {
            product.matrix = (translation == LOCAL_TO_LOCAL ? tables->inward : tables->outward) + DEGREES;
            product.stride = -1;
        }
        multiply(batch->to - low + 1, batch->from - low + 1, &product);
    }
    scale = batch->factor;
    for (int n = 0; n <= batch->to; n++) {
        swap_axes(tables->blocks[n], swap_out, (Degree){moved + n, step, smaller(n, width)},
                  (Degree){one, 1, n});
        turn_and_scale(&batch->tilt, -1, scale, n, one);
        swap_axes(tables->blocks[n], swap_out, (Degree){one, 1, n}, (Degree){other, 1, n});
        add_degree(batch, n, other, totals + mode_index(n, 0));
        UNROLL for (int c = 0; c < COLUMNS; c++) scale.column[c] *= batch->grow.column[c];
    }
}

SIMD_INLINE void set_lane(Row *row, size_t lane, double value) {
    row->column[lane / LANES][lane % LANES] = value;
}

/* Fills in the multiples of the angle that stands at m = 1. */
static void multiply_angle(Turn *turn, int order) {
    for (int m = 2; m <= order; m++) {
        UNROLL for (int c = 0; c < COLUMNS; c++) {
            Vec cosine = turn->cosine[m / 2].column[c], sine = turn->sine[m / 2].column[c];
            turn_pair(turn, -1, m - m / 2, c, &cosine, &sine);
            turn->cosine[m].column[c] = cosine;
            turn->sine[m].column[c] = sine;
        }
    }
}

/* A short batch is filled with copies that count for nothing. */
SIMD_INLINE void prepare_batch(size_t potentials, Translation translation, size_t count,
                               const Origin *origins, const Cell *target, Batch *batch) {
    batch->potentials = potentials;
    batch->from = batch->to = batch->width = 0;
    UNROLL for (size_t slot = 0; slot < ROW_LANES / potentials; slot++) {
        const Origin *origin = origins + (slot < count ? slot : 0);
        batch->expansion[slot] = origin->expansion;
        batch->from = larger(batch->from, origin->orders.from);
        batch->to = larger(batch->to, origin->orders.to);
        batch->width = larger(batch->width, origin->orders.width);

        const Vec3 offset = vec3_sub(origin->cell->center, target->center);
        const Vec3 axis = vec3_scale(translation == MULTIPOLE_TO_MULTIPOLE ? 1 : -1, offset);
        const double distance = vec3_norm(axis), across = sqrt(axis.x * axis.x + axis.y * axis.y);
        const bool upright = across <= 1e-20 * distance;
        double shrink = origin->cell->radius / distance, grow = distance / target->radius, factor = 1;
        if (translation == LOCAL_TO_LOCAL) shrink = 1 / shrink, grow = 1 / grow;
        if (translation == MULTIPOLE_TO_LOCAL) grow = -1 / grow, factor = 1 / distance;
        const double offsets[VECTOR_POTENTIALS] = {offset.x, offset.y, offset.z, 0};
        UNROLL for (size_t lane = potentials * slot; lane < potentials * (slot + 1); lane++) {
            /* The first turn brings the axis into the plane x = 0. */
            set_lane(batch->azimuth.cosine + 1, lane, upright ? 1 : axis.y / across);
            set_lane(batch->azimuth.sine + 1, lane, upright ? 0 : -axis.x / across);
            set_lane(batch->tilt.cosine + 1, lane, axis.z / distance);
            set_lane(batch->tilt.sine + 1, lane, across / distance);
            set_lane(&batch->shrink, lane, shrink);
            set_lane(&batch->grow, lane, grow);
            set_lane(&batch->factor, lane, slot < count ? factor : 0);
            set_lane(&batch->offset, lane, offsets[lane % potentials]);
        }
    }
    multiply_angle(&batch->azimuth, larger(batch->from, batch->to));
    multiply_angle(&batch->tilt, larger(batch->from, batch->to));
}

SIMD_INLINE void translate_all(size_t potentials, Translation translation, size_t count,
                               const Origin *origins, const Cell *target, double *expansion) {
    int from = 0, to = 0;
    for (size_t i = 0; i < count; i++) {
        from = larger(from, origins[i].orders.from);
        to = larger(to, origins[i].orders.to);
    }
    const size_t modes = mode_count(to);
    SCOPED Total *totals = NEW(Total, modes);
    SCOPED Row *axial = SCRATCH(Row, 2 * mode_count(larger(from, to) + 2));
    for (size_t first = 0; first < count; first += ROW_LANES / potentials) {
        Batch batch;
        prepare_batch(potentials, translation, count - first, origins + first, target, &batch);
        translate_batch(translation, &batch, axial, totals);
    }
    for (size_t mode = 0; mode < modes; mode++) {
        double *sums = expansion + potentials * mode;
        UNROLL for (size_t lane = 0; lane < (size_t)FOLDED * LANES; lane++) {
            sums[lane % potentials] += totals[mode].potentials[lane / LANES][lane % LANES];
        }
        if (potentials > PSI) sums[PSI] += vec_total(totals[mode].psi);
    }
}

void SIMD_NAME(translate)(Translation translation, size_t potentials, size_t count, const Origin *origins,
                          const Cell *target, double *expansion) {
    FOR_POTENTIALS(potentials, translate_all, translation, count, origins, target, expansion);
}
