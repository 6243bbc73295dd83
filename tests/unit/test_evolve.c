/* Fixed steps, breakdowns and the unsteady adjoint. */
#include "support.h"

#include "run/plan.h"
#include "runs.h"

TEST(the_helix_has_its_closed_form_cost_and_gradient) {
    double values[3];
    evaluate(scene_create("helix", "time.method=rk4; surface.degree=3"), values);
    assert_near(values[0], 8 * M_PI + M_PI / 12, 1e-6 * 25);
    assert_near(values[1], -8, 8e-6);
    assert_near(values[2], -M_PI / 3, 1e-6);
}

TEST(cost_and_gradient_have_the_order_of_the_scheme) {
    for (int order = 2; order <= 4; order += 2) {
        double values[3][4];
        for (int level = 0; level < 3; level++)
            evaluate(
                scene_create("unsteady-shear",
                             "surface.degree=6; fluid.viscosity_ratio=2; fluid.capillary=0.5; cost.effort=1;"
                             "cost.normal_velocity=1; solver.tolerance=1e-13; time.method=%s; time.step=%g",
                             order == 2 ? "ssprk2" : "rk4", ldexp(order == 2 ? 0.03125 : 0.125, -level)),
                values[level]);
        const double cost_ratio = (values[0][0] - values[1][0]) / (values[1][0] - values[2][0]);
        const double gradient_ratio = largest_difference(3, values[0] + 1, values[1] + 1) /
                                      largest_difference(3, values[1] + 1, values[2] + 1);
        assert_near(log2(cost_ratio), order, 0.25);
        assert_near(log2(gradient_ratio), order, 0.25);
    }
}

TEST(steps_land_on_the_knots_and_the_end) {
    Run *run =
        run_create(scene_create(NULL, "drop.a.radius=1; surface.degree=2; time.end=0.6; time.step=0.07;"
                                      "flow.a.velocity=1, 0, 0; flow.a.knots=3;"
                                      "flow.b.velocity=0, 1, 0; flow.b.schedule=0, 3, -3, 6"));
    assert_ok(run_to_end(run));
    assert_int_equal(steps_of(run), 3 + 2 + 2 + 3);
    assert_near(*row_of(run, "/forward/time", 5), 0.3, 1e-16);
    assert_near(*last(run, "/forward/time"), 0.6, 0);
    assert_below(largest_difference(3, last(run, "/forward/centroid"), (double[]){0.6, 0.2 * 3, 0}), 1e-13);
    run_destroy(run);
}

TEST(the_courant_rule_scales_the_grid_spacing) {
    Run *run =
        run_create(scene_create(NULL, "drop.a.radius=2; surface.degree=9; time.end=pi; time.courant=0.25"));
    assert_ok(run_to_end(run));
    assert_int_equal(steps_of(run), 20);
    run_destroy(run);
}

TEST(the_automatic_step_is_stable_accurate_and_blind_to_the_controls) {
    Random random = {1};
    for (int trial = 0; trial < 8; trial++) {
        const double capillary = pow(10, random_uniform(&random, -3, -0.7));
        const double ratio = trial == 0 ? 0 : pow(10, random_uniform(&random, -1, 1));
        Run *run = run_create(
            scene_create(NULL,
                         "drop.a.axes=1.1, 1, 0.9; surface.degree=7; fluid.capillary=%g; time.end=%g;"
                         "fluid.viscosity_ratio=%g; time.method=%s; solver.tolerance=1e-7;"
                         "flow.a.velocity=y, 0, 0; flow.a.control=yes",
                         capillary, 8 * capillary, ratio, trial % 2 ? "ssprk2" : "rk4"));
        assert_ok(run_to_end(run));
        assert_below(last(run, "/forward/tail")[0], 1e-3);
        assert_near(last(run, "/forward/volume_drift")[0], 0, 1e-4);
        design_set(&run->scene->design, (double[]){1000});
        Surface *surfaces = design_surfaces(&run->scene->design);
        Timeline other;
        assert_ok(plan_steps(&run->scene->setup.problem, surfaces, &other));
        assert_int_equal(other.steps, steps_of(run));
        timeline_release(&other);
        surfaces_destroy(surfaces, 1);
        run_destroy(run);
    }
}

TEST(the_automatic_step_holds_a_film_between_drops_of_low_viscosity) {
    Run *run = run_create(
        scene_create(NULL, "drop.a.axes=1, 1, 0.98; drop.b.center=2.03, 0, 0; surface.degree=7; time.end=2;"
                           "fluid.viscosity_ratio=0.1; solver.tolerance=1e-4"));
    assert_ok(run_to_end(run));
    assert_below(last(run, "/forward/tail")[0], 1e-4);
    run_destroy(run);
}

TEST(a_restored_run_ends_on_the_same_bits) {
    const char *keys = "surface.degree=4; time.step=0.1";
    Run *whole = run_create(scene_create("unsteady-pair", "%s", keys));
    Run *resumed = run_create(scene_create("unsteady-pair", "%s", keys));
    Run *stopped = run_create(scene_create("unsteady-pair", "%s", keys));
    assert_ok(forward_start(stopped->forward));
    for (int step = 0; step < 2; step++) assert_ok(forward_step(stopped->forward));
    forward_close(stopped->forward, true);
    assert_ok(forward_resume(resumed->forward, stopped->trajectory));
    assert_ok(run_to_end(whole));
    assert_ok(run_on(resumed));
    assert_memory_equal(last(whole, "/forward/cost"), last(resumed, "/forward/cost"), sizeof(double));
    assert_memory_equal(last(whole, "/forward/surface_modes"), last(resumed, "/forward/surface_modes"),
                        6 * mode_count(4) * sizeof(double));
    Run *misled = run_create(scene_create("unsteady-pair", "%s", keys));
    trajectory_axes(stopped->trajectory)->length[AXIS_TIME] = 3;
    assert_fails(forward_resume(misled->forward, stopped->trajectory), STATUS_BAD_INPUT, "does not follow");
    run_destroy(misled);
    run_destroy(stopped);
    run_destroy(whole);
    run_destroy(resumed);
}

/* A viscous drop wobbles in shear, which without the relaxation winds the tail up to 5e-5. */
TEST(the_default_grid_stays_compact_on_a_wobbling_drop) {
    Run *run = run_create(scene_create(NULL, "drop.a.viscosity_ratio=6; fluid.capillary=3; surface.degree=10;"
                                             "flow.a.velocity=y, 0, 0; time.end=40; time.step=0.25;"
                                             "solver.tolerance=1e-5"));
    assert_ok(run_to_end(run));
    assert_below(last(run, "/forward/tail")[0], 1e-5);
    run_destroy(run);
}

TEST(breakdowns_name_their_cause) {
    static const char *const cases[][2] = {
        {"fluid.capillary=0.01; drop.a.axes=1.2, 1, 0.9; time.step=0.1", "step 0.1 is unstable for drop 'a'"},
        {"fluid.capillary=1e-4; time.step=0.1; flow.a.velocity=y, 0, 0", "step 0.1 is unstable for drop 'a'"},
        {"fluid.capillary=0.017; drop.a.axes=1.2, 1, 0.9; time.step=0.05",
         "step 0.05 is unstable for drop 'a'"},
        {"fluid.capillary=0.01; drop.a.axes=3, 0.6, 0.6; time.step=1", "step 1 is unstable for drop 'a'"},
        {"flow.a.velocity=2*x, -y, -z", "drop 'a' has stretched"},
        {"drop.b.center=0, 0, 3; flow.a.velocity=1e25*z^2, 0, 0; time.step=1", "breakdown at t = 0"},
        {"fluid.capillary=0.01; drop.b.center=0, 0, 2.3; flow.a.velocity=x, y, -2*z",
         "'a' and 'b' are in contact"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Run *run =
            run_create(scene_create(NULL, "drop.a.radius=1; surface.degree=6; time.end=5; %s", cases[i][0]));
        assert_fails(run_to_end(run), STATUS_BREAKDOWN, cases[i][1]);
        run_destroy(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_helix_has_its_closed_form_cost_and_gradient),
        cmocka_unit_test(cost_and_gradient_have_the_order_of_the_scheme),
        cmocka_unit_test(steps_land_on_the_knots_and_the_end),
        cmocka_unit_test(the_courant_rule_scales_the_grid_spacing),
        cmocka_unit_test(the_automatic_step_is_stable_accurate_and_blind_to_the_controls),
        cmocka_unit_test(the_automatic_step_holds_a_film_between_drops_of_low_viscosity),
        cmocka_unit_test(a_restored_run_ends_on_the_same_bits),
        cmocka_unit_test(the_default_grid_stays_compact_on_a_wobbling_drop),
        cmocka_unit_test(breakdowns_name_their_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
