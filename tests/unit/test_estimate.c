/* The error estimate against the true error, on the quicker of the seeded cases. */
#include "support.h"

#include "trial.h"

TEST(the_estimate_follows_the_error_and_leans_to_the_safe_side) {
    const TrialRange range = {.most_aspect = 6, .least_gap = 0.02, .most_degree = 9};
    size_t wrong = 0, right = 0;
    for (uint64_t seed = 1001; seed <= 1020; seed++) {
        const Trial trial = trial_run(&range, seed);
        assert_between(trial.error, 0, INFINITY);
        /* Smaller errors are those of the solver and the near rules, which it does not cover. */
        if (trial.error > 1e-5)
            assert_between(trial.estimate / trial.error, 0.5, 10);
        else
            assert_below(trial.estimate, 2e-5);
        wrong += trial.error >= 1e-2;
        right += trial.error <= 1e-5;
    }
    assert_true(wrong > 0 && right > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_estimate_follows_the_error_and_leans_to_the_safe_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
