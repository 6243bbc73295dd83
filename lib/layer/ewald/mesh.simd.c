#include "layer/ewald/mesh.h"

#include "base/simd.h"

enum { MOST_VECTORS = WIDEST_WINDOW / LANES };

/* The window along one edge. */
typedef struct {
    size_t index[WIDEST_WINDOW];
    double weight[WIDEST_WINDOW];
} Stencil;

/* Sets the indices, and returns the place between two points, from -1 to 1. */
SIMD_INLINE double locate(const Mesh *mesh, size_t edge, Vec3 point, Stencil *stencil) {
    const long size = (long)mesh->size[edge];
    const double start = (vec3_dot(mesh->lattice.dual[edge], point) + 0.5) * (double)size -
                         (double)mesh->width / 2,
                 first = ceil(start);
    long index = (long)first;
    while (index < 0) index += size;
    for (size_t i = 0; i < (edge == 2 ? 1 : mesh->width); i++, index++)
        stencil->index[i] = (size_t)(index = index < size ? index : 0);
    return 2 * (first - start) - 1;
}

SIMD_INLINE void set_weights(size_t vectors, const Mesh *mesh, const double place[3], Stencil stencils[3]) {
    Vec sums[3][MOST_VECTORS] = {0};
    for (size_t i = mesh->terms; i-- > 0;)
        UNROLL for (size_t v = 0; v < 3 * vectors; v++) sums[v % 3][v / 3] =
            sums[v % 3][v / 3] * place[v % 3] + vec_load(mesh->window[i] + v / 3 * LANES);
    UNROLL for (size_t v = 0; v < 3 * vectors; v++)
        vec_store(stencils[v % 3].weight + v / 3 * LANES, sums[v % 3][v / 3]);
}

/* Calls an inline function with the vectors in a row of the window as a constant first argument. */
#define FOR_WIDTH(mesh, function, ...)                                                                       \
    ((mesh)->width <= 8    ? function(8 / LANES, mesh, __VA_ARGS__)                                          \
     : (mesh)->width <= 12 ? function((12 + LANES - 1) / LANES, mesh, __VA_ARGS__)                           \
                           : function(MOST_VECTORS, mesh, __VA_ARGS__))

SIMD_INLINE void spread(size_t vectors, const Mesh *mesh, const Points *sources, size_t first, size_t last,
                        double *const *fields) {
    Stencil at[3] = {0};
    for (size_t source = 0; source < sources->count; source++) {
        const Vec3 point = vec3_at(sources->position, sources->stride, source);
        double place[3] = {locate(mesh, 0, point, at)};
        bool meets = false;
        for (size_t i = 0; i < mesh->width; i++) meets |= at[0].index[i] >= first && at[0].index[i] < last;
        if (!meets) continue;
        for (size_t edge = 1; edge < 3; edge++) place[edge] = locate(mesh, edge, point, at + edge);
        set_weights(vectors, mesh, place, at);
        for (size_t k = 0; k < 3; k++)
            for (size_t i = 0; i < mesh->width; i++) {
                if (at[0].index[i] < first || at[0].index[i] >= last) continue;
                double *plane = fields[k] + at[0].index[i] * mesh->size[1] * mesh->row + at[2].index[0];
                Vec line[MOST_VECTORS];
                UNROLL for (size_t v = 0; v < vectors; v++) line[v] =
                    vec_load(at[2].weight + v * LANES) *
                    (sources->vector[k * sources->stride + source] * at[0].weight[i]);
                for (size_t j = 0; j < mesh->width; j++) {
                    double *row = plane + at[1].index[j] * mesh->row;
                    const double weight = at[1].weight[j];
                    UNROLL for (size_t v = 0; v < vectors; v++)
                        vec_store(row + v * LANES, vec_load(row + v * LANES) + weight * line[v]);
                }
            }
    }
}

void SIMD_NAME(mesh_spread)(const Mesh *mesh, const Points *sources, size_t first, size_t last,
                            double *const *fields) {
    FOR_WIDTH(mesh, spread, sources, first, last, fields);
}

/* Three fields at a time, so that their sums do not wait on each other. */
SIMD_INLINE void read_point(size_t vectors, const Mesh *mesh, Vec3 point, size_t count, double *const *fields,
                            double *values) {
    Stencil at[3];
    double place[3];
    for (size_t edge = 0; edge < 3; edge++) place[edge] = locate(mesh, edge, point, at + edge);
    set_weights(vectors, mesh, place, at);
    for (size_t first = 0; first < count; first += 3) {
        Vec sums[3][MOST_VECTORS] = {0};
        for (size_t i = 0; i < mesh->width; i++)
            for (size_t j = 0; j < mesh->width; j++) {
                const size_t start =
                    (at[0].index[i] * mesh->size[1] + at[1].index[j]) * mesh->row + at[2].index[0];
                const double weight = at[0].weight[i] * at[1].weight[j];
                UNROLL for (size_t v = 0; v < 3 * vectors; v++) sums[v % 3][v / 3] +=
                    weight * vec_load(fields[first + v % 3] + start + v / 3 * LANES);
            }
        UNROLL for (size_t k = 0; k < 3; k++) {
            Vec total = {0};
            UNROLL for (size_t v = 0; v < vectors; v++) total +=
                sums[k][v] * vec_load(at[2].weight + v * LANES);
            values[first + k] = vec_total(total);
        }
    }
}

void SIMD_NAME(mesh_read)(const Mesh *mesh, Vec3 point, size_t count, double *const *fields, double *values) {
    FOR_WIDTH(mesh, read_point, point, count, fields, values);
}
