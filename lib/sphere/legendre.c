#include "sphere/legendre.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

void modes_copy(size_t count, int from_degree, const double *from, int to_degree, double *to) {
    const size_t from_size = mode_count(from_degree), to_size = mode_count(to_degree);
    const size_t kept = from_size < to_size ? from_size : to_size;
    for (size_t series = 0; series < count; series++, from += from_size, to += to_size) {
        memcpy(to, from, kept * sizeof *to);
        memset(to + kept, 0, (to_size - kept) * sizeof *to);
    }
}

/* The Legendre polynomial of this degree at z, and its slope. */
static double legendre_polynomial(size_t degree, double z, double *slope) {
    double value = 1, before = 0;
    for (size_t n = 1; n <= degree; n++) {
        const double next = ((double)(2 * n - 1) * z * value - (double)(n - 1) * before) / (double)n;
        before = value;
        value = next;
    }
    *slope = (double)degree * (before - z * value) / ((1 - z) * (1 + z));
    return value;
}

void gauss_legendre(size_t count, double *nodes, double *weights) {
    for (size_t i = 0; i < (count + 1) / 2; i++) {
        double z = 2 * i + 1 == count ? 0 : cos(M_PI * ((double)i + 0.75) / ((double)count + 0.5));
        double slope = 1;
        for (int iteration = 0; iteration < 5; iteration++) {
            const double value = legendre_polynomial(count, z, &slope);
            z -= value / slope;
        }
        nodes[count - 1 - i] = -z;
        nodes[i] = z;
        weights[i] = weights[count - 1 - i] = 2 / ((1 - z) * (1 + z) * slope * slope);
    }
}

Recurrence *legendre_recurrence(int degree) {
    Recurrence *table = NEW(Recurrence, legendre_count(degree)), *entry = table;
    double diagonal = sqrt(0.25 / M_PI);
    for (int m = 0; m <= degree; m++) {
        if (m > 0) diagonal *= sqrt((m == 1 ? 2 : 1) * (2.0 * m + 1) / (2.0 * m));
        (entry++)->a = diagonal;
        for (int n = m + 1; n <= degree; n++, entry++) {
            entry->a = sqrt((4.0 * n * n - 1) / (n * n - m * m));
            entry->b = n > m + 1 ? entry->a / entry[-1].a : 0;
        }
    }
    return table;
}

void legendre_values(int degree, const Recurrence *recurrence, double theta, double *table) {
    const double z = cos(theta), sine = sin(theta);
    double sine_power = 1;
    for (int m = 0; m <= degree; m++) {
        double before = 0, value = (recurrence++)->a * sine_power;
        *table++ = value;
        for (int n = m + 1; n <= degree; n++, recurrence++) {
            const double next = recurrence->a * z * value - recurrence->b * before;
            before = value;
            *table++ = value = next;
        }
        sine_power *= sine;
    }
}

void legendre_derivative(int degree, const double *table, double *derivative) {
    for (int m = 0; m <= degree; m++)
        for (int n = m; n <= degree; n++) {
            /* The factors 2 undo the different normalisation of order 0. */
            double sum = 0;
            if (m > 0)
                sum += sqrt((m == 1 ? 2.0 : 1.0) * (n + m) * (n - m + 1)) *
                       table[legendre_index(degree, n, m - 1)];
            if (m < n)
                sum -= sqrt((m == 0 ? 2.0 : 1.0) * (n - m) * (n + m + 1)) *
                       table[legendre_index(degree, n, m + 1)];
            *derivative++ = 0.5 * sum;
        }
}

void harmonics_at(int degree, const Recurrence *recurrence, double theta, double phi, double *values) {
    SCOPED double *table = SCRATCH(double, legendre_count(degree));
    legendre_values(degree, recurrence, theta, table);
    for (int m = 0; m <= degree; m++) {
        const double cosine = cos(m * phi), sine = sin(m * phi);
        for (int n = m; n <= degree; n++) {
            const double value = table[legendre_index(degree, n, m)];
            values[mode_index(n, -m)] = value * sine;
            values[mode_index(n, m)] = value * cosine;
        }
    }
}
