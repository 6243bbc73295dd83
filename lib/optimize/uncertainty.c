#include "optimize/uncertainty.h"

#include <math.h>

#include "base/dense.h"
#include "base/memory.h"

/* Added to the correlations' diagonal, so that they can be inverted. It limits the inflation to its own
 * inverse. */
static const double RIDGE = 1e-10;

/* A group with fewer degrees of freedom than this takes the rest from all the misfits together. */
static const double LEAST_FREEDOM = 4;

/* A new array [groups]. Of each misfit's degree of freedom the fit has used up its leverage, the sum over the
 * controls of rows[control][count] times gains[control][count]. */
static double *variances_of(const LeastSquares *fit, const double *rows, const double *gains) {
    double *variance = NEW(double, fit->groups);
    SCOPED double *freedom = NEW(double, fit->groups);
    for (size_t i = 0; i < fit->count; i++) {
        variance[fit->group[i]] += fit->misfit[i] * fit->misfit[i];
        freedom[fit->group[i]]++;
        for (size_t k = i; k < fit->controls * fit->count; k += fit->count)
            freedom[fit->group[i]] -= rows[k] * gains[k];
    }
    double all_freedom = 0;
    for (size_t k = 0; k < fit->groups; k++) all_freedom += freedom[k];
    const double pooled = dense_dot(fit->count, fit->misfit, fit->misfit) / all_freedom;
    for (size_t k = 0; k < fit->groups; k++)
        variance[k] =
            (variance[k] + fmax(LEAST_FREEDOM - freedom[k], 0) * pooled) / fmax(freedom[k], LEAST_FREEDOM);
    return variance;
}

static size_t likest_of(size_t count, const double *correlation, size_t own) {
    size_t likest = own;
    for (size_t k = 0; k < count; k++)
        if (k != own && (likest == own || fabs(correlation[k]) > fabs(correlation[likest]))) likest = k;
    return likest;
}

void uncertainty_find(const LeastSquares *fit, Uncertainty *each) {
    const double least_effect = 1e-12;
    const size_t count = fit->count, controls = fit->controls;
    SCOPED double *rows = DUPLICATE(double, fit->jacobian, (controls * count)),
                  *gains = SCRATCH_ROWS(double, controls, count);
    SCOPED double *correlation = NEW_ROWS(double, controls, controls),
                  *inverse = NEW_ROWS(double, controls, controls);
    for (size_t k = 0; k < controls; k++) {
        each[k].effect = fmax(dense_norm(count, rows + k * count) / sqrt((double)count), least_effect);
        dense_scale(count, 1 / (each[k].effect * sqrt((double)count)), rows + k * count);
    }
    dense_gram(controls, count, rows, correlation);
    for (size_t k = 0; k < controls; k++) {
        each[k].likest = likest_of(controls, correlation + k * controls, k);
        correlation[k * controls + k] = 1 + RIDGE;
        inverse[k * controls + k] = 1;
    }
    dense_solve_definite(controls, correlation, controls, inverse);
    dense_multiply(controls, controls, count, inverse, rows, gains);
    SCOPED double *variance = variances_of(fit, rows, gains);
    for (size_t k = 0; k < controls; k++) {
        const double *gain = gains + k * count;
        each[k].shift =
            -dense_dot(count, rows + k * count, fit->misfit) / (sqrt((double)count) * each[k].effect);
        double sum = 0, mean = 0;
        for (size_t i = 0; i < count; i++) {
            sum += gain[i] * gain[i] * variance[fit->group[i]];
            mean += variance[fit->group[i]] / (double)count;
        }
        each[k].inflation = inverse[k * controls + k];
        /* What the ridge has taken of the variance is put back. */
        const double lost = fmax(each[k].inflation - dense_dot(count, gain, gain), 0);
        each[k].standard_error = sqrt((sum + lost * mean) / (double)count) / each[k].effect;
    }
}
