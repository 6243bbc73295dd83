/* The error estimate against the true error, on the quicker of the seeded cases. */
#include "support.h"

#include "trial.h"

TEST(the_wrong_are_warned_of_and_the_right_are_not) {
    const TrialRange range = {.most_aspect = 6, .least_gap = 0.02, .most_degree = 9};
    size_t wrong = 0, right = 0;
    for (uint64_t seed = 1001; seed <= 1020; seed++) {
        const Trial trial = trial_run(&range, seed);
        assert_between(trial.error, 0, INFINITY);
        if (trial.error >= 1e-2) assert_between(trial.estimate, 1e-3, INFINITY);
        if (trial.error <= 1e-5) assert_below(trial.estimate, 1e-3);
        wrong += trial.error >= 1e-2;
        right += trial.error <= 1e-5;
    }
    assert_true(wrong > 0 && right > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_wrong_are_warned_of_and_the_right_are_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
