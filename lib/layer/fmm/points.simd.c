/* From points to expansions and back. The lanes hold points. */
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
        const Vec x = vec_load_some(points->position + k * points->stride + first, points->count - first);
        place.offset[k] = (x - center[k]) * (1 / cell->radius);
        place.square += place.offset[k] * place.offset[k];
    }
    return place;
}

/* From m to m + 1. */
SIMD_INLINE void raise_place(Place *place, int m) {
    const double factor = 0.5 / (m + 1);
    const Vec cosine = place->cosine, sine = place->sine;
    place->cosine = factor * (place->offset[0] * cosine - place->offset[1] * sine);
    place->sine = factor * (place->offset[0] * sine + place->offset[1] * cosine);
}

/* From the harmonics of degrees n and n - 1 to those of n + 1 and n. */
SIMD_INLINE void raise_degree(const Place *place, Recurrence recurrence, Vec pair[2]) {
    const Vec next = (recurrence.a * place->offset[2]) * pair[0] - (recurrence.b * place->square) * pair[1];
    pair[1] = pair[0];
    pair[0] = next;
}

typedef struct {
    Place place;
    Vec strength[VECTOR_POTENTIALS];
} Sources;

/* Lanes past the last source get no strength. */
SIMD_INLINE Sources load_sources(size_t potentials, const Cell *cell, const Points *points, size_t first) {
    if (first >= points->count) return (Sources){0};
    const size_t components = potentials == 1 ? 1 : 3;
    Sources sources = {.place = load_place(cell, points, first)};
    UNROLL for (size_t k = 0; k < components; k++) {
        Vec strength = vec_load_some(points->vector + k * points->stride + first, points->count - first);
        for (size_t lane = points->count - first; lane < LANES; lane++) strength[lane] = 0;
        sources.strength[k] = strength;
        sources.strength[PSI] += cell->radius * sources.place.offset[k] * strength;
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
    for (size_t first = 0; first < sources->count;) {
        Sources chunk[CHUNK];
        size_t vectors = 0;
        for (; vectors < CHUNK && (first < sources->count || vectors % TOGETHER != 0); first += LANES)
            chunk[vectors++] = load_sources(potentials, cell, sources, first);
        for (int m = 0; m <= order; m++) {
            Vec sums[DEGREES][2][VECTOR_POTENTIALS];
            memset(sums + m, 0, (size_t)(order - m + 1) * sizeof sums[0]);
            for (size_t v = 0; v < vectors; v += TOGETHER)
                add_moments(potentials, tables->recurrence[m], m, order, chunk + v, sums);
            for (int n = m; n <= order; n++) {
                UNROLL for (size_t k = 0; k < potentials; k++) {
                    multipole[potentials * mode_index(n, m) + k] += vec_total(sums[n][0][k]);
                    multipole[potentials * mode_index(n, -m) + k] += vec_total(sums[n][1][k]);
                }
            }
        }
    }
}

void SIMD_NAME(form_multipole)(const Cell *cell, size_t potentials, const Points *sources, int order,
                               double *multipole) {
    FOR_POTENTIALS(potentials, form, cell, sources, order, multipole);
}

SIMD_INLINE void evaluate(size_t potentials, const Cell *cell, int order, const double *series,
                          const Points *targets, double *values) {
    const size_t width = 3 * potentials;
    const Tables *tables = fmm_tables();
    for (size_t first = 0; first < targets->count; first += LANES) {
        Place place = load_place(cell, targets, first);
        Vec sums[3 * VECTOR_POTENTIALS] = {0};
        for (int m = 0; m <= order; m++) {
            const double weight = m > 0 ? 2 : 1;
            const Vec along = weight * place.cosine, across = weight * place.sine;
            Vec pair[2] = {vec_splat(1), vec_splat(0)};
            for (int n = m; n <= order; n++) {
                const double *a = series + width * mode_index(n, m), *b = series + width * mode_index(n, -m);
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
            vec_add_some(values + i * targets->count + first, value, targets->count - first);
        }
    }
}

void SIMD_NAME(evaluate_series)(const Cell *cell, size_t potentials, int order, const double *series,
                                const Points *targets, double *values) {
    FOR_POTENTIALS(potentials, evaluate, cell, order, series, targets, values);
}
