/* Gauss-Legendre rules and real spherical harmonics.
 *
 * The harmonics are orthonormal on the unit sphere and have no Condon-Shortley phase:
 *     Y(n, m) = P(n, m)(theta) cos(m phi),   Y(n, -m) = P(n, m)(theta) sin(m phi),   0 <= m <= n,
 * where P(n, m) includes the whole normalisation. Mode (n, m) has the index n^2 + n + m, so a
 * series of lower degree is a prefix of one of higher degree. */
#ifndef SPHERE_LEGENDRE_H
#define SPHERE_LEGENDRE_H

#include <stddef.h>

static inline size_t mode_count(int degree) {
    return (size_t)(degree + 1) * (size_t)(degree + 1);
}

static inline size_t mode_index(int n, int m) {
    return (size_t)n * (size_t)n + (size_t)(n + m);
}

/* Copies `count` series to another degree, cutting them short or filling them up with zeros. */
void modes_copy(size_t count, int from_degree, const double *from, int to_degree, double *to);

/* Tables of P(n, m) run through n = m..degree for each m in turn. */
static inline size_t legendre_count(int degree) {
    return (size_t)(degree + 1) * (size_t)(degree + 2) / 2;
}

static inline size_t legendre_index(int degree, int n, int m) {
    return (size_t)m * (size_t)(2 * degree + 3 - m) / 2 + (size_t)(n - m);
}

/* Nodes in (-1, 1), falling, and their weights. */
void gauss_legendre(size_t count, double *nodes, double *weights);

/* With R(n, m) = P(n, m) / sin^m(theta) and z = cos(theta):
 *     R(m, m) = a,   R(n, m) = a z R(n - 1, m) - b R(n - 2, m)   for n > m. */
typedef struct {
    double a, b;
} Recurrence;

/* A new table of legendre_count(degree) entries. */
Recurrence *legendre_recurrence(int degree);

/* table[legendre_count] = P(n, m)(theta). */
void legendre_values(int degree, const Recurrence *recurrence, double theta, double *table);

/* The derivative in theta of such a table, or of its derivative. It is regular at the poles. */
void legendre_derivative(int degree, const double *table, double *derivative);

/* values[mode_count] = Y(n, m)(theta, phi). */
void harmonics_at(int degree, const Recurrence *recurrence, double theta, double phi, double *values);

#endif
