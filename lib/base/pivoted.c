#include "base/pivoted.h"

#include <math.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

/* A square that has been brought down by this factor has lost half its digits, and is summed again. */
static const double STALE = 1e-8;

typedef struct {
    double first, summed, left; /* the square of a column: at the start, when last summed, and now */
} Square;

static size_t most_new(size_t count, const Square *squares) {
    size_t best = 0;
    for (size_t j = 1; j < count; j++)
        if (squares[j].left / squares[j].first > squares[best].left / squares[best].first) best = j;
    return best;
}

static double take_out(size_t length, const double *unit, double *column) {
    const double part = dense_dot(length, unit, column);
    dense_add(length, -part, unit, column);
    return part;
}

/* Makes the columns order[rank] orthonormal, and sets parts[count][count]: those of them in each column. */
static size_t orthogonalize(size_t count, size_t length, double *columns, double cut, size_t *order,
                            double *parts) {
    SCOPED Square *squares = SCRATCH(Square, count);
    for (size_t j = 0; j < count; j++) {
        const double square = dense_dot(length, columns + j * length, columns + j * length);
        squares[j] = (Square){square > 0 ? square : 1, square, square};
    }
    size_t rank = 0;
    for (; rank < count && rank < length; rank++) {
        const size_t pivot = order[rank] = most_new(count, squares);
        if (!(squares[pivot].left > cut * cut * squares[pivot].first)) break;
        double *unit = columns + pivot * length, *own = parts + pivot * count;
        for (size_t i = 0; i < rank; i++) own[i] += take_out(length, columns + order[i] * length, unit);
        own[rank] = dense_norm(length, unit);
        dense_scale(length, 1 / own[rank], unit);
        squares[pivot].left = 0;
        for (size_t j = 0; j < count; j++) {
            if (squares[j].left == 0) continue;
            double *column = columns + j * length;
            const double part = parts[j * count + rank] = take_out(length, unit, column);
            squares[j].left -= part * part;
            if (squares[j].left < STALE * squares[j].summed)
                squares[j].left = squares[j].summed = dense_dot(length, column, column);
        }
    }
    return rank;
}

Pivoted pivoted_create(size_t count, size_t length, double *columns, double cut) {
    SCOPED size_t *order = SCRATCH(size_t, count);
    SCOPED double *parts = NEW_ROWS(double, count, count);
    const size_t rank = orthogonalize(count, length, columns, cut, order, parts);
    const Pivoted pivoted = {rank, SCRATCH_ROWS(double, length, rank), NEW_ROWS(double, rank, count)};
    for (size_t i = 0; i < rank; i++) {
        for (size_t k = 0; k < length; k++) pivoted.project[k * rank + i] = columns[order[i] * length + k];
        SCOPED double *wanted = NEW(double, rank);
        wanted[i] = 1;
        for (size_t j = i + 1; j-- > 0;) {
            const double *own = parts + order[j] * count, weight = wanted[j] / own[j];
            pivoted.expand[i * count + order[j]] = weight;
            dense_add(j, -weight, own, wanted);
        }
    }
    return pivoted;
}

void pivoted_release(const Pivoted *pivoted) {
    FREE(pivoted->project, pivoted->expand);
}
