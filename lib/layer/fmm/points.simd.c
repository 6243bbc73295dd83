/* From points to expansions and back. The lanes hold points. */
#include <float.h>

#include "base/memory.h"
#include "base/simd.h"
#include "layer/fmm/tables.h"

/* Vectors of points that go through a recurrence together, and that share one sum over the lanes. */
enum { TOGETHER = VECTOR_REGISTERS >= 32 ? 2 : 1, CHUNK = 24 };

typedef struct {
    Vec offset[3], square; /* from the center, in units of the radius */
    Vec cosine, sine;      /* C(m, m) and S(m, m) */
} Place;

SIMD_INLINE Place load_place(const Cell *cell, const Points *points, size_t first) {
    const double center[3] = {cell->center.x, cell->center.y, cell->center.z};
    Place place = {.cosine = vec_splat(1)};
    UNROLL for (size_t k = 0; k < 3; k++) {
        place.offset[k] = vec_load_scaled(points->position + k * points->stride + first,
                                          points->count - first, center[k], 1 / cell->radius);
        place.square += place.offset[k] * place.offset[k];
    }
    return place;
}

/* From m to m + 1. */
SIMD_INLINE void raise_place(Place *place, int m) {
    const Real factor = (Real)(0.5 / (m + 1));
    const Vec cosine = place->cosine, sine = place->sine;
    place->cosine = factor * (place->offset[0] * cosine - place->offset[1] * sine);
    place->sine = factor * (place->offset[0] * sine + place->offset[1] * cosine);
}

/* From the harmonics of degrees n and n - 1 to those of n + 1 and n. */
SIMD_INLINE void raise_degree(const Place *place, Recurrence recurrence, Vec pair[2]) {
    const Vec next =
        ((Real)recurrence.a * place->offset[2]) * pair[0] - ((Real)recurrence.b * place->square) * pair[1];
    pair[1] = pair[0];
    pair[0] = next;
}

typedef struct {
    Place place;
    Vec strength[VECTOR_POTENTIALS];
} Sources;

/* What single precision takes as the unit of values[count], so that they come to this size at most. */
SIMD_INLINE double unit_of(size_t count, const double *values, double size) {
    double most = DBL_MIN;
    if (sizeof(Real) == sizeof(double)) return 1;
    for (size_t i = 0; i < count; i++) most = most > fabs(values[i]) ? most : fabs(values[i]);
    return fmax(most / size, DBL_MIN);
}

/* Lanes past the last source get no strength. Psi lacks a factor of the radius. */
SIMD_INLINE Sources load_sources(size_t potentials, const Cell *cell, const Points *points, size_t first,
                                 double unit) {
    if (first >= points->count) return (Sources){0};
    const size_t components = potentials == 1 ? 1 : 3;
    Sources sources = {.place = load_place(cell, points, first)};
    UNROLL for (size_t k = 0; k < components; k++) {
        Vec strength =
            vec_load_scaled(points->vector + k * points->stride + first, points->count - first, 0, 1 / unit);
        for (size_t lane = points->count - first; lane < LANES; lane++) strength[lane] = 0;
        sources.strength[k] = strength;
        sources.strength[PSI] += sources.place.offset[k] * strength;
    }
    return sources;
}

/* Adds TOGETHER vectors of sources to sums[n][C or S][potential], for one m. */
SIMD_INLINE void add_moments(size_t potentials, const Recurrence *recurrence, int m, int order,
                             Sources *sources, Vec sums[][2][VECTOR_POTENTIALS]) {
    Place places[TOGETHER];
    Vec weights[TOGETHER][2][VECTOR_POTENTIALS], pairs[TOGETHER][2];
    UNROLL for (size_t v = 0; v < TOGETHER; v++) {
        places[v] = sources[v].place;
        UNROLL for (size_t k = 0; k < potentials; k++) {
            weights[v][0][k] = places[v].cosine * sources[v].strength[k];
            weights[v][1][k] = places[v].sine * sources[v].strength[k];
        }
        pairs[v][0] = vec_splat(1);
        pairs[v][1] = vec_splat(0);
        raise_place(&sources[v].place, m);
    }
    for (int n = m; n <= order; n++) {
        UNROLL for (size_t part = 0; part < 2; part++) UNROLL for (size_t k = 0; k < potentials; k++) {
            Vec sum = sums[n][part][k];
            UNROLL for (size_t v = 0; v < TOGETHER; v++) sum += pairs[v][0] * weights[v][part][k];
            sums[n][part][k] = sum;
        }
        UNROLL for (size_t v = 0; v < TOGETHER; v++) raise_degree(places + v, recurrence[n + 1], pairs[v]);
    }
}

SIMD_INLINE void form(size_t potentials, const Cell *cell, const Points *sources, int order,
                      double *multipole) {
    const Tables *tables = fmm_tables();
    double unit = 0;
    for (size_t k = 0; k < (potentials == 1 ? 1 : 3); k++)
        unit = fmax(unit, unit_of(sources->count, sources->vector + k * sources->stride, 1));
    for (size_t first = 0; first < sources->count;) {
        Sources chunk[CHUNK];
        size_t vectors = 0;
        for (; vectors < CHUNK && (first < sources->count || vectors % TOGETHER != 0); first += LANES)
            chunk[vectors++] = load_sources(potentials, cell, sources, first, unit);
        for (int m = 0; m <= order; m++) {
            Vec sums[DEGREES][2][VECTOR_POTENTIALS];
            memset(sums + m, 0, (size_t)(order - m + 1) * sizeof sums[0]);
            for (size_t v = 0; v < vectors; v += TOGETHER)
                add_moments(potentials, tables->recurrence[m], m, order, chunk + v, sums);
            for (int n = m; n <= order; n++) {
                UNROLL for (size_t k = 0; k < potentials; k++) {
                    const double factor = k == PSI ? unit * cell->radius : unit;
                    multipole[potentials * mode_index(n, m) + k] += factor * vec_total(sums[n][0][k]);
                    multipole[potentials * mode_index(n, -m) + k] += factor * vec_total(sums[n][1][k]);
                }
            }
        }
    }
}

void SIMD_NAME(form_multipole)(const Cell *cell, size_t potentials, const Points *sources, int order,
                               double *multipole) {
    const unsigned underflow = underflow_to_zero();
    FOR_POTENTIALS(potentials, form, cell, sources, order, multipole);
    underflow_restore(underflow);
}

SIMD_INLINE void evaluate(size_t potentials, const Cell *cell, int order, const Real *series, double unit,
                          const Points *targets, double *values) {
    const size_t width = 3 * potentials;
    const Tables *tables = fmm_tables();
    for (size_t first = 0; first < targets->count; first += LANES) {
        Place place = load_place(cell, targets, first);
        Vec sums[3 * VECTOR_POTENTIALS] = {0};
        for (int m = 0; m <= order; m++) {
            const Real weight = m > 0 ? 2 : 1;
            const Vec along = weight * place.cosine, across = weight * place.sine;
            Vec pair[2] = {vec_splat(1), vec_splat(0)};
            for (int n = m; n <= order; n++) {
                const Real *a = series + width * mode_index(n, m), *b = series + width * mode_index(n, -m);
                const Vec cosine = pair[0] * along, sine = pair[0] * across;
                UNROLL for (size_t s = 0; s < width; s++) sums[s] += a[s] * cosine;
                UNROLL for (size_t s = 0; s < width; s++) sums[s] += b[s] * sine;
                raise_degree(&place, tables->recurrence[m][n + 1], pair);
            }
            raise_place(&place, m);
        }
        UNROLL for (size_t i = 0; i < 3; i++) {
            Vec value = sums[potentials * (i + 1) - 1];
            UNROLL for (size_t k = 0; k < potentials - 1; k++) value +=
                place.offset[k] * sums[potentials * i + k];
            vec_add_scaled(values + i * targets->count + first, targets->count - first, unit, value);
        }
    }
}

void SIMD_NAME(evaluate_series)(const Cell *cell, size_t potentials, int order, const double *series,
                                const Points *targets, double *values) {
    /* The terms of high degree are as large as their harmonics are small. */
    const size_t size = 3 * expansion_size(potentials, order);
    const double unit = unit_of(size, series, 1e25);
    SCOPED Real *scaled = SCRATCH(Real, size);
    for (size_t i = 0; i < size; i++) scaled[i] = (Real)(series[i] * (1 / unit));
    const unsigned underflow = underflow_to_zero();
    FOR_POTENTIALS(potentials, evaluate, cell, order, scaled, unit, targets, values);
    underflow_restore(underflow);
}
