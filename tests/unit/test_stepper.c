/* The error-controlled stepper alone, on y' = -k (y - sin t) + cos t, whose answer is sin t + y(0) exp(-k t).
 */
#include "support.h"

#include "stepper/adaptive.h"
#include "stepper/anderson.h"

typedef struct {
    double stiffness, fails_above;
    size_t rates;
} Decay;

static Status decay_rate(void *context, double time, size_t stage, const double *y, double *rate,
                         double *outputs) {
    (void)stage;
    Decay *decay = context;
    decay->rates++;
    if (*y > decay->fails_above) return FAIL(STATUS_BREAKDOWN, "too high");
    *outputs = cos(time);
    *rate = -decay->stiffness * (*y - sin(time)) + cos(time);
    return STATUS_OK;
}

static void decay_scale(void *context, const double *y, double *scale) {
    (void)context, (void)y;
    *scale = 1;
}

/* A tenth too stiff, as a model's stand-in for its Jacobian may be. */
static void decay_implicit(void *context, double gamma, double *x) {
    *x /= 1 + 1.1 * gamma * ((const Decay *)context)->stiffness;
}

/* Sets the largest error of the samples between y(0) = 1/2 and the end. */
static Status integrate(Decay *decay, double tolerance, double end, double *error) {
    const System system = {1, 1, decay, decay_rate, decay_scale, decay_implicit};
    Adaptive *stepper = adaptive_create(&system, tolerance, 0, &(double){0.5}, 0);
    Status status = STATUS_OK;
    *error = 0;
    while (status == STATUS_OK && adaptive_time(stepper) != end) {
        status = adaptive_step(stepper, end, INFINITY, fabs(decay->stiffness));
        for (size_t i = 0; status == STATUS_OK && i < adaptive_samples(stepper); i++) {
            double y = NAN, output = NAN;
            const double time = adaptive_sample(stepper, i, &y, &output);
            assert_near(output, cos(time), 300 * tolerance);
            assert_true(isfinite(y));
            *error = fmax(*error, fabs(y - sin(time) - exp(-decay->stiffness * time) / 2));
        }
    }
    adaptive_destroy(stepper);
    return status;
}

TEST(every_sample_keeps_the_tolerance_at_any_stiffness_in_either_direction) {
    Random random = {3};
    for (int trial = 0; trial < 40; trial++) {
        const double direction = trial % 2 ? -1 : 1, tolerance = pow(10, random_uniform(&random, -9, -4));
        Decay decay = {direction * pow(10, random_uniform(&random, -1, 6)), INFINITY, 0};
        double error = NAN;
        assert_ok(integrate(&decay, tolerance, 5 * direction, &error));
        assert_below(error, 3 * tolerance);
    }
}

TEST(stiffness_does_not_set_the_work) {
    Decay stiff = {1e3, INFINITY, 0}, stiffer = {1e7, INFINITY, 0};
    assert_ok(integrate(&stiff, 1e-6, 5, &(double){0}));
    assert_ok(integrate(&stiffer, 1e-6, 5, &(double){0}));
    assert_below((double)stiffer.rates, 1.5 * (double)stiff.rates);
}

TEST(a_rate_that_no_step_avoids_is_a_breakdown) {
    for (int stiff = 0; stiff < 2; stiff++) {
        Decay decay = {stiff ? 1e4 : 1, 0.9, 0};
        assert_fails(integrate(&decay, 1e-6, 5, &(double){0}), STATUS_BREAKDOWN, "");
    }
}

/* Without the secants this iteration would diverge, since the diagonal reaches 30. */
TEST(secants_solve_a_linear_system_in_as_many_steps_as_it_has_values) {
    enum { SIZE = 4 };
    Random random = {5};
    for (int trial = 0; trial < 10; trial++) {
        double diagonal[SIZE], weights[SIZE], x[SIZE] = {0}, residual[SIZE], step[SIZE];
        for (size_t i = 0; i < SIZE; i++) {
            diagonal[i] = pow(3, (double)i) * random_uniform(&random, 0.9, 1.1);
            weights[i] = random_uniform(&random, 0.5, 2);
        }
        SCOPED_BY(anderson_release) Anderson secants = anderson_create(SIZE, weights);
        for (int iteration = 0; iteration <= SIZE; iteration++) {
            for (size_t i = 0; i < SIZE; i++) residual[i] = diagonal[i] * x[i] - 1;
            anderson_mix(&secants, x, residual, step);
            for (size_t i = 0; i < SIZE; i++) x[i] -= step[i] + residual[i];
        }
        for (size_t i = 0; i < SIZE; i++) assert_near(diagonal[i] * x[i], 1, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sample_keeps_the_tolerance_at_any_stiffness_in_either_direction),
        cmocka_unit_test(stiffness_does_not_set_the_work),
        cmocka_unit_test(a_rate_that_no_step_avoids_is_a_breakdown),
        cmocka_unit_test(secants_solve_a_linear_system_in_as_many_steps_as_it_has_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
