/* Error-controlled steps and the automatic degree, forward and adjoint. */
#include "support.h"

#include "runs.h"

static double long_axis(const double *moment) {
    return sqrt(5 * moment[0]);
}

/* At Ca = 0.5 the steps are explicit, and at 0.005 implicit. */
TEST(the_error_follows_the_tolerance) {
    for (int stiff = 0; stiff < 2; stiff++) {
        double values[4][4];
        for (int level = 3; level >= 0; level--) {
            const double tolerance = pow(10, -4 - 2 * level);
            evaluate(
                scene_create(
                    "unsteady-shear",
                    "surface.degree=6; fluid.viscosity_ratio=1; fluid.capillary=%g; time.step=; time.method=;"
                    "time.tolerance=%g; solver.tolerance=1e-13",
                    stiff ? 0.005 : 0.5, tolerance),
                values[level]);
            if (level == 3) continue;
            assert_between(relative_difference(1, values[level], values[3]), 1e-5 * tolerance, 5 * tolerance);
            assert_below(relative_difference(3, values[level] + 1, values[3] + 1), 5 * tolerance);
        }
    }
}

TEST(stiff_drops_take_few_solves_to_the_answer_of_a_tight_run) {
    static const struct {
        const char *name;
        double most;
    } cases[] = {{"everyday/stiff-shear", 500}, {"everyday/stiff-schedule", 1000}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Run *run = run_create(scene_create(cases[i].name, "surface.degree=8"));
        Run *tight = run_create(scene_create(cases[i].name, "time.tolerance=1e-8"));
        assert_ok(run_to_end(run));
        assert_ok(run_to_end(tight));
        assert_below(*last(run, "/forward/solves"), cases[i].most);
        assert_below(largest_difference(3, last(run, "/forward/centroid"), last(tight, "/forward/centroid")),
                     1e-5);
        assert_below(largest_difference(9, last(run, "/forward/moment"), last(tight, "/forward/moment")),
                     1e-5);
        run_destroy(run), run_destroy(tight);
    }
}

/* In a stiff drop a small error of the shape is a large one of the velocity. */
TEST(the_steps_leave_no_noise_in_the_velocity_of_a_stiff_drop) {
    for (int digits = 3; digits <= 4; digits++) {
        Run *run = run_create(scene_create("everyday/stiff-shear", "fluid.capillary=1e-%d", digits));
        assert_ok(run_to_end(run));
        for (size_t row = 0; row <= steps_of(run); row++)
            assert_below(*row_of(run, "/forward/error_estimate", row), 1e-4);
        run_destroy(run);
    }
}

static double largest_estimate(Scene *scene) {
    Run *run = run_create(scene);
    double largest = 0;
    assert_ok(run_to_end(run));
    for (size_t row = 0; row <= steps_of(run); row++)
        largest = fmax(largest, *row_of(run, "/forward/error_estimate", row));
    run_destroy(run);
    return largest;
}

/* Stops that come often keep the steps explicit, and at their limit of stability. */
TEST(a_drop_near_rest_raises_no_alarm) {
    Random random = {4};
    for (int trial = 0; trial < 12; trial++) {
        const double tension = pow(10, random_uniform(&random, 0, 2)),
                     shear = trial < 3 ? 0 : pow(10, random_uniform(&random, -7, -2));
        assert_below(largest_estimate(scene_create(
                         NULL,
                         "drop.a.viscosity_ratio=%d; fluid.tension=%g; surface.degree=%d; time.end=4;"
                         "flow.a.velocity=%g * y, 0, 0; flow.a.schedule=1, 0.7, 0, -0.7, -1, -0.7, 0, 0.7, 1",
                         trial % 3, tension, 6 + trial % 4 * 2, shear)),
                     1e-3);
    }
    assert_below(largest_estimate(
                     scene_create(NULL, "drop.a.radius=1; fluid.tension=30; surface.degree=8; time.end=4; "
                                        "flow.a.velocity=0.1 * x, -0.1 * y, 0; flow.a.knots=20")),
                 1e-5);
    /* The allowance hides no true error of a slow drop. */
    assert_between(largest_estimate(scene_create(
                       NULL, "drop.a.axes=2, 0.7, 0.7; fluid.tension=1e-6; surface.degree=4; time.end=1")),
                   1e-2, 10);
}

TEST(outputs_lie_on_multiples_of_the_interval_and_keep_the_tolerance) {
    for (int fixed = 0; fixed < 2; fixed++) {
        Run *run =
            run_create(scene_create(NULL,
                                    "drop.a.center=3, 0, 0; surface.degree=2; flow.a.velocity=-y, x, 0;"
                                    "time.start=0.3; time.end=2.1; time.output=0.5; time.step=%s",
                                    fixed ? "0.03" : "auto"));
        const double times[] = {0.3, 0.5, 1, 1.5, 2, 2.1};
        assert_ok(run_to_end(run));
        assert_int_equal(steps_of(run) + 1, COUNT_OF(times));
        for (size_t i = 0; i < COUNT_OF(times); i++) {
            const double exact[] = {3 * cos(times[i] - 0.3), 3 * sin(times[i] - 0.3), 0};
            assert_near(*row_of(run, "/forward/time", i), times[i], 1e-15);
            assert_below(largest_difference(3, row_of(run, "/forward/centroid", i), exact), 1e-6);
        }
        run_destroy(run);
    }
}

TEST(a_thread_pulls_back) {
    Run *run = run_create(scene_create("everyday/retraction", "time.end=4; time.tolerance=1e-4"));
    assert_ok(run_to_end(run));
    assert_near(long_axis(last(run, "/forward/moment")), 3.15569, 3e-3);
    run_destroy(run);
}

/* The drop is stretched, and then left to relax. */
TEST(the_degree_rises_and_falls) {
    Run *run = run_create(scene_create(
        NULL, "drop.a.radius=1; surface.degree=auto; surface.accuracy=1e-3; fluid.capillary=1;"
              "flow.a.velocity=x, -y/2, -z/2; flow.a.schedule=1.2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0;"
              "time.end=18; time.tolerance=1e-4"));
    assert_ok(run_to_end(run));
    double highest = 0;
    for (size_t row = 0; row <= steps_of(run); row++) {
        highest = fmax(highest, *row_of(run, "/forward/degree", row));
        assert_below(*row_of(run, "/forward/error_estimate", row), 2e-3);
    }
    assert_below(*row_of(run, "/forward/degree", 0), highest - 1);
    assert_below(*last(run, "/forward/degree"), highest - 1);
    assert_near(*last(run, "/forward/volume_drift"), 0, 1e-3);
    run_destroy(run);
}

TEST(the_gradient_passes_through_changes_of_degree) {
    double values[2][4];
    for (int automatic = 0; automatic < 2; automatic++)
        evaluate(scene_create("unsteady-shear",
                              "surface.degree=%s; fluid.viscosity_ratio=1; time.step=; time.method=",
                              automatic ? "auto" : "18"),
                 values[automatic]);
    assert_below(relative_difference(1, values[1], values[0]), 1e-4);
    assert_below(relative_difference(3, values[1] + 1, values[0] + 1), 1e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_error_follows_the_tolerance),
        cmocka_unit_test(stiff_drops_take_few_solves_to_the_answer_of_a_tight_run),
        cmocka_unit_test(the_steps_leave_no_noise_in_the_velocity_of_a_stiff_drop),
        cmocka_unit_test(a_drop_near_rest_raises_no_alarm),
        cmocka_unit_test(outputs_lie_on_multiples_of_the_interval_and_keep_the_tolerance),
        cmocka_unit_test(a_thread_pulls_back),
        cmocka_unit_test(the_degree_rises_and_falls),
        cmocka_unit_test(the_gradient_passes_through_changes_of_degree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
