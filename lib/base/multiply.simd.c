#include "base/multiply.h"
#include "base/simd.h"

enum { TILE_ROWS = VECTOR_REGISTERS >= 32 ? 8 : 4, TILE_VECTORS = 2 };

/* A vector that would pass the last column moves back, and computes some columns a second time. */
SIMD_INLINE void set_tile(size_t rows, size_t vectors, size_t inner, size_t columns, size_t first,
                          const double *a, const double *b, double *c) {
    size_t start[TILE_VECTORS];
    Vec sum[TILE_ROWS][TILE_VECTORS] = {0};
    UNROLL for (size_t v = 0; v < vectors; v++) start[v] =
        first + (v + 1) * LANES <= columns ? first + v * LANES : columns - LANES;
    for (size_t k = 0; k < inner; k++) {
        Vec right[TILE_VECTORS];
        UNROLL for (size_t v = 0; v < vectors; v++) right[v] = vec_load(b + k * columns + start[v]);
        UNROLL for (size_t row = 0; row < rows; row++) {
            UNROLL for (size_t v = 0; v < vectors; v++) sum[row][v] += a[row * inner + k] * right[v];
        }
    }
    UNROLL for (size_t row = 0; row < rows; row++) {
        UNROLL for (size_t v = 0; v < vectors; v++) vec_store(c + row * columns + start[v], sum[row][v]);
    }
}

SIMD_INLINE void set_rows(size_t rows, size_t inner, size_t columns, const double *a, const double *b,
                          double *c) {
    size_t first = 0;
    for (; first + LANES < columns; first += TILE_VECTORS * LANES)
        set_tile(rows, TILE_VECTORS, inner, columns, first, a, b, c);
    if (first < columns) set_tile(rows, 1, inner, columns, first, a, b, c);
}

void SIMD_NAME(matrix_product)(size_t rows, size_t inner, size_t columns, const double *a, const double *b,
                               double *c) {
    for (size_t i = 0; columns < LANES && i < rows * columns; i++) {
        c[i] = 0;
        for (size_t k = 0; k < inner; k++) c[i] += a[i / columns * inner + k] * b[k * columns + i % columns];
    }
    if (columns < LANES) return;
    size_t row = 0;
    for (; row + TILE_ROWS <= rows; row += TILE_ROWS)
        set_rows(TILE_ROWS, inner, columns, a + row * inner, b, c + row * columns);
    for (; row + 4 <= rows; row += 4) set_rows(4, inner, columns, a + row * inner, b, c + row * columns);
    for (; row + 2 <= rows; row += 2) set_rows(2, inner, columns, a + row * inner, b, c + row * columns);
    if (row < rows) set_rows(1, inner, columns, a + row * inner, b, c + row * columns);
}

double SIMD_NAME(vector_dot)(size_t count, const double *a, const double *b) {
    enum { CHAINS = 4 };
    Vec sum[CHAINS] = {0};
    size_t i = 0;
    for (; i + CHAINS * LANES <= count; i += CHAINS * LANES) {
        UNROLL for (size_t k = 0; k < CHAINS; k++) sum[k] +=
            vec_load(a + i + k * LANES) * vec_load(b + i + k * LANES);
    }
    for (; i + LANES <= count; i += LANES) sum[0] += vec_load(a + i) * vec_load(b + i);
    double total = vec_total((sum[0] + sum[1]) + (sum[2] + sum[3]));
    for (; i < count; i++) total += a[i] * b[i];
    return total;
}

void SIMD_NAME(vector_add)(size_t count, double factor, const double *x, double *y) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) vec_store(y + i, vec_load(y + i) + factor * vec_load(x + i));
    for (; i < count; i++) y[i] += factor * x[i];
}
