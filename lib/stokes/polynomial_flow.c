#include "stokes/polynomial_flow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What may be left of a coefficient that should cancel, over the sum of the sizes of its parts. */
static const double ROUNDING = 1e-12;

/* A sum that remembers how large its parts were. */
typedef struct {
    Polynomial value, size;
} Balance;

static void add_in_place(Polynomial *sum, double factor, const Polynomial *part) {
    const Polynomial result = polynomial_sum(sum, factor, part);
    polynomial_release(sum);
    *sum = result;
}

/* Adds sign times a derivative of `part`, taken along each of axes[order] in turn. */
static void balance_add(Balance *balance, double sign, const Polynomial *part, size_t order,
                        const size_t *axes) {
    Polynomial derivative = polynomial_derivative(part, axes[0]);
    if (order > 1) {
        balance_add(balance, sign, &derivative, order - 1, axes + 1);
    } else {
        add_in_place(&balance->value, sign, &derivative);
        for (size_t i = 0; i < derivative.count; i++)
            derivative.terms[i].coefficient = fabs(derivative.terms[i].coefficient);
        add_in_place(&balance->size, 1, &derivative);
    }
    polynomial_release(&derivative);
}

/* Uses up the balance, and returns its terms that are more than rounding. */
static Polynomial balance_settle(Balance *balance) {
    Polynomial left = balance->value;
    size_t kept = 0;
    const Term *size = balance->size.terms;
    for (size_t i = 0; i < left.count; i++) {
        /* Both are in the same order, and every term of the value has a size. */
        while (memcmp(size->power, left.terms[i].power, sizeof size->power) != 0) size++;
        if (fabs(left.terms[i].coefficient) > ROUNDING * size->coefficient)
            left.terms[kept++] = left.terms[i];
    }
    left.count = kept;
    polynomial_release(&balance->size);
    return left;
}

static Status check_divergence(const PolynomialFlow *flow) {
    Balance balance = {0};
    for (size_t i = 0; i < 3; i++) balance_add(&balance, 1, &flow->velocity[i], 1, &i);
    Polynomial left = balance_settle(&balance);
    Status status = STATUS_OK;
    if (left.count > 0) {
        char *text = polynomial_format(&left, 6);
        status = FAIL(STATUS_BAD_INPUT, "not a Stokes flow: its divergence is %.400s, and must be 0", text);
        free(text);
    }
    polynomial_release(&left);
    return status;
}

/* The Laplacian of the velocity is the gradient of a pressure only if its curl vanishes. */
static Status check_curl(const PolynomialFlow *flow) {
    char *text[3];
    size_t terms = 0;
    for (size_t i = 0; i < 3; i++) {
        const size_t j = (i + 1) % 3, k = (i + 2) % 3;
        Balance balance = {0};
        for (size_t axis = 0; axis < 3; axis++) {
            balance_add(&balance, 1, &flow->velocity[k], 3, (size_t[]){j, axis, axis});
            balance_add(&balance, -1, &flow->velocity[j], 3, (size_t[]){k, axis, axis});
        }
        Polynomial left = balance_settle(&balance);
        terms += left.count;
        text[i] = polynomial_format(&left, 6);
        polynomial_release(&left);
    }
    const Status status = terms == 0 ? STATUS_OK
                                     : FAIL(STATUS_BAD_INPUT,
                                            "not a Stokes flow: no pressure balances it, since the curl of "
                                            "its Laplacian is (%.400s, %.400s, %.400s), and must be 0",
                                            text[0], text[1], text[2]);
    for (size_t i = 0; i < 3; i++) free(text[i]);
    return status;
}

/* Integrates grad p = Laplacian u along the ray from the origin. */
static Polynomial derive_pressure(const PolynomialFlow *flow) {
    Polynomial pressure = {0};
    for (size_t i = 0; i < 3; i++) {
        Balance balance = {0};
        for (size_t axis = 0; axis < 3; axis++) balance_add(&balance, 1, &flow->gradient[i][axis], 1, &axis);
        Polynomial laplacian = balance_settle(&balance);
        for (size_t index = 0; index < laplacian.count; index++) {
            Term *term = &laplacian.terms[index];
            term->power[i]++;
            term->coefficient /= term->power[0] + term->power[1] + term->power[2];
        }
        add_in_place(&pressure, 1, &laplacian);
        polynomial_release(&laplacian);
    }
    return pressure;
}

/* Far enough below overflow that no derivative, nor any sum of them, reaches it. */
static Status check_size(const Polynomial *velocity) {
    for (size_t i = 0; i < velocity->count; i++)
        if (!(fabs(velocity->terms[i].coefficient) <= 1e100))
            return FAIL(STATUS_BAD_INPUT, "too large: it has a coefficient of %g",
                        velocity->terms[i].coefficient);
    return STATUS_OK;
}

Status polynomial_flow_complete(PolynomialFlow *flow) {
    for (size_t i = 0; i < 3; i++) TRY(check_size(&flow->velocity[i]));
    TRY(check_divergence(flow));
    TRY(check_curl(flow));
    for (size_t i = 0; i < 3; i++)
        for (size_t j = 0; j < 3; j++) flow->gradient[i][j] = polynomial_derivative(&flow->velocity[i], j);
    flow->pressure = derive_pressure(flow);
    return STATUS_OK;
}

void polynomial_flow_release(PolynomialFlow *flow) {
    for (size_t i = 0; i < 3; i++) {
        polynomial_release(&flow->velocity[i]);
        for (size_t j = 0; j < 3; j++) polynomial_release(&flow->gradient[i][j]);
    }
    polynomial_release(&flow->pressure);
}
