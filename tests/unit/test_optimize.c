/* Gradients against differences, and the descent methods. */
#include "support.h"

#include "base/dense.h"
#include "optimize/check.h"
#include "optimize/descent.h"
#include "optimize/lbfgs.h"
#include "optimize/probe.h"
#include "run/evaluate.h"
#include "scene.h"

static const char *const extension =
    "fluid.capillary=0.05; flow.f.velocity=x, -2*y, z; cost.normal_velocity=1;"
    "cost.volume=1; drop.a.radius=1";

static double check_error(Scene *scene, double step) {
    Ladder ladder;
    const CheckOptions options = {1, &step, .directions = 2, .seed = 1, .bump_width = 0.5, .tolerance = 1};
    assert_ok(check_gradient(&scene->design, design_evaluate, &options, NULL, NULL, &ladder));
    const double error = ladder.best_error;
    ladder_release(&ladder);
    scene_destroy(scene);
    return error;
}

TEST(static_gradients_match_differences_for_every_control_and_ratio) {
    static const char *const controls[] = {"flow", "spheroid", "shape"};
    static const double ratios[] = {0, 1, 1 + 1e-12, 10, 1e6};
    for (size_t i = 0; i < COUNT_OF(controls) * COUNT_OF(ratios); i++)
        assert_below(
            check_error(
                scene_create("static-ellipsoid",
                             "surface.degree=12; drop.a.axes=1, 0.9, 1; cost.volume=2;"
                             "drop.a.target_volume=4; fluid.viscosity_ratio=%.17g; optimize.control=%s",
                             ratios[i / 3], controls[i % 3]),
                1e-4),
            1e-6);
}

TEST(the_shape_controls_obey_the_chain_rule) {
    Scene *scene = scene_create(NULL,
                                "%s; drop.a.axes=1.1, 1, 0.9; drop.b.center=0, 3, 1; surface.degree=12;"
                                "optimize.control=shape",
                                extension);
    Design *design = &scene->design;
    const size_t mode = design->count / 2 + mode_index(3, -1);
    double *gradient = NEW(double, design->count), cost[3];
    design->control[mode_index(2, 1)] = 0.3;
    for (int i = 0; i < 3; i++) {
        design->control[mode] = 0.1 + 1e-4 * (i - 1);
        design_set(design, design->control);
        assert_ok(design_evaluate(design, &cost[i], i == 1 ? gradient : NULL, NULL));
    }
    assert_near((cost[2] - cost[0]) / 2e-4, gradient[mode], 1e-5 * fabs(gradient[mode]));
    free(gradient);
    scene_destroy(scene);
}

TEST(several_kinds_of_control_share_one_vector) {
    for (ControlKind kind = CONTROL_SPHEROID; kind <= CONTROL_SHAPE; kind++) {
        Scene *scene = scene_create("static-ellipsoid", "surface.degree=12; drop.a.axes=1, 0.9, 1");
        Design flows = scene->design, *both = &scene->design;
        assert_ok(
            design_create(flows.problem, CONTROL_BIT(CONTROL_FLOW) | CONTROL_BIT(kind), flows.base, both));
        assert_int_equal(both->count, flows.count + (kind == CONTROL_SHAPE ? mode_count(11) : 5));
        assert_memory_equal(both->control, flows.control, flows.count * sizeof(double));
        char *name = design_control_name(both, flows.count);
        assert_string_equal(name, kind == CONTROL_SHAPE ? "a.mode[0]" : "a.radius");
        free(name);
        design_release(&flows);
        assert_below(check_error(scene, 1e-4), 1e-6);
    }
}

TEST(unsteady_gradients_match_differences_with_every_tangential_velocity) {
    static const char *const kinds[] = {"affine", "material", "passive"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        assert_below(
            check_error(scene_create("unsteady-pair",
                                     "surface.degree=7; time.end=0.3; time.step=0.075; cost.effort=0.5;"
                                     "cost.smooth=0.01;"
                                     "solver.tolerance=1e-8; surface.tangential=%s",
                                     kinds[i]),
                        1e-3),
            1e-4);
}

TEST(the_smoothness_cost_has_its_closed_form) {
    Scene *scene =
        scene_create(NULL, "drop.a.radius=1; surface.degree=2; time.end=4; time.step=1; cost.smooth=3;"
                           "flow.free.velocity=1, 0, 0; flow.free.schedule=5, 0; flow.steady.velocity=0, 1, "
                           "0; flow.steady.control=yes;"
                           "flow.f.velocity=0, 0, 1; flow.f.schedule=1, 3, -3; flow.f.control=yes");
    double cost = 0, gradient[4];
    assert_ok(design_evaluate(&scene->design, &cost, gradient, NULL));
    assert_near(cost, 3 * (1 + 9), 1e-13);
    assert_below(largest_difference(4, gradient, (double[]){0, -3, 12, -9}), 1e-13);
    scene_destroy(scene);
}

TEST(the_check_shows_both_orders_and_catches_a_wrong_gradient) {
    Scene *scene = scene_create(
        NULL, "%s; drop.a.axes=1, 1, 0.9; surface.degree=12; optimize.control=spheroid", extension);
    const CheckOptions options = {2, (double[]){1e-2, 1e-3}, .tolerance = 1e-4};
    double cost = 0, gradient[5];
    Ladder ladder;
    assert_ok(design_evaluate(&scene->design, &cost, gradient, NULL));
    assert_ok(check_gradient(&scene->design, design_evaluate, &options, gradient, NULL, &ladder));
    assert_near(ladder.forward_order[1], 1, 0.05);
    assert_near(ladder.central_order[1], 2, 0.05);
    ladder_release(&ladder);
    gradient[1] *= 1.001;
    assert_fails(check_gradient(&scene->design, design_evaluate, &options, gradient, NULL, &ladder),
                 STATUS_CHECK_FAILED, "is wrong");
    ladder_release(&ladder);
    scene_destroy(scene);
}

static Status check_usual(Scene *scene, double gradient_error, double *first_derivative) {
    const CheckOptions options = {1,         (double[]){1e-2},  .directions = 1,
                                  .seed = 1, .bump_width = 0.1, .tolerance = 1e-4};
    Ladder ladder;
    const Status status = check_gradient(&scene->design, design_evaluate, &options,
                                         gradient_error != 0 ? &gradient_error : NULL, NULL, &ladder);
    *first_derivative = ladder.adjoint[0];
    ladder_release(&ladder);
    return status;
}

TEST(the_check_passes_no_cost_that_ignores_the_controls) {
    Scene *scene = scene_create(NULL, "drop.a.target=1, 0, 0; flow.f.velocity=y, 0, 0; flow.f.control=yes;"
                                      "surface.degree=4; time.end=0.2; time.step=0.1; cost.final=1");
    double derivative = 1;
    assert_fails(check_usual(scene, 0, &derivative), STATUS_CHECK_FAILED, "nothing to check");
    assert_near(derivative, 0, 1e-14);
    assert_fails(check_usual(scene, 1e-6, &derivative), STATUS_CHECK_FAILED, "is wrong");
    scene_destroy(scene);
}

TEST(the_check_passes_the_zero_gradient_of_a_minimum) {
    Scene *scene = scene_create(NULL, "drop.a.target=0.2, 1, 0; flow.f.velocity=1, 0, 0; flow.f.control=yes;"
                                      "surface.degree=4; time.end=0.2; time.step=0.1; cost.final=1");
    double derivative = 1;
    assert_ok(check_usual(scene, 0, &derivative));
    assert_near(derivative, 0, 1e-14);
    assert_fails(check_usual(scene, 1e-10, &derivative), STATUS_CHECK_FAILED, "is wrong");
    scene_destroy(scene);
}

/* The flows' amplitudes differ in dimension. Returns the cost, and the gradient by the logarithms of the
 * controls. */
static double cost_in_units(double length, double time, double gradient[4]) {
    Scene *scene = scene_create(
        NULL,
        "fluid.capillary=%.17g; drop.a.radius=%.17g; drop.a.target=%.17g, 0, 0; drop.a.target_axes=%.17g, "
        "%.17g, %.17g;"
        "flow.push.velocity=1, 0, 0; flow.push.schedule=%.17g, %.17g; flow.push.control=yes;"
        "flow.strain.velocity=x, -y, 0; flow.strain.schedule=%.17g, %.17g; flow.strain.control=yes;"
        "surface.degree=4; time.end=%.17g; time.step=%.17g; cost.normal_velocity=auto; cost.track=auto;"
        "cost.final=auto; cost.shape=auto; cost.effort=auto; cost.smooth=auto",
        2 * time / length, length, 2 * length, 1.1 * length, length / 1.1, length, length / time,
        3 * length / time, 0.1 / time, -0.2 / time, time, time / 4);
    double cost = 0;
    assert_ok(design_evaluate(&scene->design, &cost, gradient, NULL));
    for (size_t i = 0; i < 4; i++) gradient[i] *= scene->design.control[i];
    scene_destroy(scene);
    return cost;
}

TEST(automatic_weights_give_one_cost_in_any_units) {
    Random random = {3};
    double plain[4], other[4];
    const double cost = cost_in_units(1, 1, plain);
    assert_between(cost, 0.1, 10);
    for (int trial = 0; trial < 5; trial++) {
        const double length = pow(10, random_uniform(&random, -7, 3)),
                     time = pow(10, random_uniform(&random, -5, 4));
        assert_near(cost_in_units(length, time, other), cost, 1e-9);
        assert_below(largest_difference(4, plain, other), 1e-8);
    }
}

TEST(automatic_penalties_have_the_right_gradient) {
    assert_below(
        check_error(
            scene_create("unsteady-pair",
                         "surface.degree=4; time.end=0.3; time.step=0.15; cost.effort=auto; cost.smooth=auto;"
                         "cost.normal_velocity=0; cost.track=0; cost.final=0; cost.shape=0"),
            1e-3),
        1e-9);
}

TEST(bumps_do_not_fall_between_the_nodes_of_a_large_drop) {
    Scene *scene = scene_create(NULL, "drop.a.radius=1000; drop.a.target_volume=4e9; cost.volume=1;"
                                      "surface.degree=6; optimize.control=shape");
    double derivative = 0;
    assert_ok(check_usual(scene, 0, &derivative));
    assert_between(derivative, 1e12, INFINITY);
    scene_destroy(scene);
}

typedef double Objective(const Design *design, double *gradient);

static double simulated(const Design *design, double *gradient) {
    double cost = 0;
    assert_ok(design_evaluate(design, &cost, gradient, NULL));
    return cost;
}

/* Runs the descent to its end, holding it to the bounds and to a falling cost. */
static Descent descend_at(Scene *scene, Objective *objective, Accuracy accuracy) {
    Design *design = &scene->design;
    Descent descent = {0};
    double *gradient = NEW(double, design->count);
    while (descent.state == DESCENT_RUNNING) {
        for (size_t i = 0; i < design->count; i++)
            assert_between(design->control[i], design->lower[i], design->upper[i]);
        const double cost = objective(design, gradient);
        if (descent_accepts(&descent, cost))
            descent_accept(&descent, &scene->setup.optimize, design, cost, gradient, accuracy);
        else
            assert_ok(descent_reject(&descent, &scene->setup.optimize, design, cost));
        assert_in_range(descent.trials, 1, 2000);
    }
    const History *history = &descent.history;
    for (size_t row = 1; row < history->rows; row++) assert_true(history->cost[row] < history->cost[row - 1]);
    assert_memory_equal(design->control, history->control + design->count * (history->rows - 1),
                        design->count * sizeof(double));
    free(gradient);
    return descent;
}

static Descent descend(Scene *scene, Objective *objective) {
    return descend_at(scene, objective, (Accuracy){0, 0});
}

static double last(const Descent *descent, const double *column) {
    return column[descent->history.rows - 1];
}

TEST(the_best_spheroid_in_extension_is_found) {
    Scene *scene =
        scene_create(NULL,
                     "%s; drop.a.angles=0.2, 0.1, 1.2; surface.degree=12; optimize.control=spheroid;"
                     "optimize.method=lbfgs; optimize.gradient_tolerance=1e-6",
                     extension);
    Descent descent = descend(scene, simulated);
    assert_near(scene->design.control[0], 1.102734, 1e-5);
    assert_near(scene->design.control[1], 0.745739, 1e-5);
    assert_near(descent.history.cost[0], 8 * M_PI / 5, 1e-12);
    assert_near(last(&descent, descent.history.cost), 1.7615e-5, 2e-9);
    descent_release(&descent);
    scene_destroy(scene);
}

TEST(the_steady_shape_in_extension_is_found) {
    Scene *scene = scene_create(NULL,
                                "%s; surface.degree=12; optimize.control=shape; optimize.method=lbfgs;"
                                "optimize.iterations=40; optimize.cost_tolerance=5e-9",
                                extension);
    Descent descent = descend(scene, simulated);
    assert_int_equal(descent.state, DESCENT_COST_TOLERANCE);
    assert_near(last(&descent, descent.history.deformation), 0.14575, 1e-4);
    descent_release(&descent);
    scene_destroy(scene);
}

/* A coupled bowl with its floor at the controls 1, 2, 3, ... */
static double bowl(const Design *design, double *gradient) {
    double cost = 0, sum = 0;
    for (size_t i = 0; i < design->count; i++) sum += design->control[i] - (double)(i + 1);
    for (size_t i = 0; i < design->count; i++) {
        const double miss = design->control[i] - (double)(i + 1), stiffness = pow(3, (double)i);
        cost += stiffness * miss * miss / 2;
        gradient[i] = stiffness * miss + sum;
    }
    return cost + sum * sum / 2;
}

static double misleading_bowl(const Design *design, double *gradient) {
    const double cost = bowl(design, gradient);
    for (size_t i = 0; i < design->count; i++) gradient[i] *= -1;
    return cost;
}

static const char *const methods[] = {"bb", "lbfgs"};
static const char *const knots =
    "drop.a.radius=1; surface.degree=2; time.end=1; flow.f.velocity=1, 0, 0;"
    "flow.f.control=yes; optimize.iterations=500; optimize.gradient_tolerance=1e-6";

TEST(awkward_starts_end_for_the_right_reason) {
    static const struct {
        const char *keys;
        Objective *objective;
        DescentState state;
        double first_control;
    } starts[] = {{"flow.f.schedule=0, 0, 0; optimize.first_step=1e6; optimize.cost_tolerance=1e-9", bowl,
                   DESCENT_COST_TOLERANCE, 1},
                  {"flow.f.schedule=1, 2, 3", bowl, DESCENT_COST_TOLERANCE, 1},
                  {"flow.f.schedule=0, 0, 0; flow.f.lower=0; optimize.cost_tolerance=1e-9", bowl,
                   DESCENT_COST_TOLERANCE, 1},
                  {"flow.f.schedule=0, 0, 0; flow.f.upper=0", bowl, DESCENT_GRADIENT_TOLERANCE, 0},
                  {"flow.f.schedule=0, 0, 0; optimize.iterations=0", bowl, DESCENT_ITERATION_LIMIT, 0},
                  {"flow.f.schedule=0, 0, 0", misleading_bowl, DESCENT_LINE_SEARCH_FAILED, 0}};
    for (size_t i = 0; i < 2 * COUNT_OF(starts); i++) {
        Scene *scene =
            scene_create(NULL, "%s; optimize.method=%s; %s", knots, methods[i % 2], starts[i / 2].keys);
        Descent descent = descend(scene, starts[i / 2].objective);
        assert_int_equal(descent.state, starts[i / 2].state);
        assert_near(scene->design.control[0], starts[i / 2].first_control, 1e-4);
        descent_release(&descent);
        scene_destroy(scene);
    }
}

static double raised_bowl(const Design *design, double *gradient) {
    return bowl(design, gradient) + 1000;
}

TEST(a_floor_above_zero_is_not_searched_for_long) {
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        Scene *scene = scene_create(
            NULL, "%s; optimize.method=%s; flow.f.schedule=0, 0, 0; optimize.gradient_tolerance=0", knots,
            methods[i]);
        Descent descent = descend(scene, raised_bowl);
        assert_near(scene->design.control[0], 1, 1e-6);
        assert_below((double)descent.trials - last(&descent, descent.history.trial), 8);
        descent_release(&descent);
        scene_destroy(scene);
    }
}

/* The tolerance of the steps alone would leave 1e-3 of this cost in doubt. */
TEST(a_descent_ends_well_within_its_tolerance_and_short_of_rounding) {
    Scene *scene = scene_create(
        NULL, "%s; optimize.method=bb; flow.f.schedule=0, 0, 0, 0; optimize.gradient_tolerance=0", knots);
    Descent descent = descend_at(scene, raised_bowl, (Accuracy){1e-6, 1e-6});
    assert_int_equal(descent.state, DESCENT_ACCURACY);
    assert_between(last(&descent, descent.history.cost) - 1000, 1e-9, 1e-5);
    descent_release(&descent);
    scene_destroy(scene);
}

/* The controls must sum to 1, and at far less weight prefer to be as 1 : 2 : 3. */
static double valley(const Design *design, double *gradient) {
    const double weight = 1e-4, *x = design->control, miss = x[0] + x[1] + x[2] - 1;
    double cost = miss * miss / 2;
    for (size_t i = 0; i < 3; i++) {
        cost += weight * x[i] * x[i] / (double)(i + 1) / 2;
        gradient[i] = miss + weight * x[i] / (double)(i + 1);
    }
    return cost;
}

static double noisy_valley(const Design *design, double *gradient) {
    return valley(design, gradient) + 1e-9 * sin(1e9 * design->control[0]);
}

static const char *const valley_keys =
    "drop.a.radius=1; surface.degree=2; time.end=1; flow.f.velocity=1, 0, 0;"
    "flow.f.control=yes; flow.f.schedule=0, 0, 0; drop.a.target=1, 0, 0; cost.final=1";

TEST(a_narrow_valley_is_followed_to_its_end) {
    Scene *scene = scene_create(NULL, "%s; optimize.method=lbfgs", valley_keys);
    Descent descent = descend_at(scene, valley, (Accuracy){1e-4, 1e-4});
    for (size_t i = 0; i < 3; i++) assert_near(scene->design.control[i], (double)(i + 1) / 6, 1e-3);
    assert_false(descent_may_have_stalled(&descent, &scene->design));
    descent_release(&descent);
    scene_destroy(scene);
}

TEST(a_stall_in_a_noisy_valley_is_owned_up_to) {
    Scene *scene = scene_create(NULL, "%s; optimize.method=bb", valley_keys);
    Descent descent = descend_at(scene, noisy_valley, (Accuracy){1e-4, 1e-4});
    assert_between(scene->design.control[0], 0.3, 0.4);
    assert_true(descent_may_have_stalled(&descent, &scene->design));
    descent_release(&descent);
    scene_destroy(scene);
}

/* From 0 it falls gently, to a wall that rises less than a parabola would. The minimum is near 0.005. */
static double soft_wall(const Design *design, double *gradient) {
    const double x = design->control[0], root = hypot(x, 0.5);
    gradient[0] = x / root - 0.01;
    return root - 0.01 * x;
}

TEST(steps_that_are_merely_too_long_are_not_taken_for_noise) {
    Scene *scene = scene_create(NULL, "%s; flow.f.schedule=; flow.f.amplitude=0", valley_keys);
    Descent descent = descend_at(scene, soft_wall, (Accuracy){9e-3, 0});
    assert_near(scene->design.control[0], 0.005, 1e-4);
    descent_release(&descent);
    scene_destroy(scene);
}

/* Steep walls in some directions, and across them all a shallow double well, or with `depth` < 0 a single
 * one. */
enum { SADDLE_CONTROLS = 9 };
static struct {
    size_t walls;
    double normal[3][SADDLE_CONTROLS], depth;
} landscape;

static double saddle(const Design *design, double *gradient) {
    const double *x = design->control, square = dense_dot(SADDLE_CONTROLS, x, x),
                 well = square / 4 - landscape.depth;
    double cost = 1e-3 * (1 + well * well);
    for (size_t i = 0; i < SADDLE_CONTROLS; i++) gradient[i] = 1e-3 * well * x[i];
    for (size_t k = 0; k < landscape.walls; k++) {
        const double height = dense_dot(SADDLE_CONTROLS, landscape.normal[k], x);
        cost += height * height / 2;
        dense_add(SADDLE_CONTROLS, height, landscape.normal[k], gradient);
    }
    return cost;
}

TEST(a_saddle_between_steep_walls_is_left_and_a_minimum_is_not) {
    Random random = {11};
    for (size_t trial = 0; trial < 32; trial++) {
        landscape.walls = trial % 4;
        landscape.depth = trial / 4 % 2 ? 1 : -1;
        for (size_t k = 0; k < landscape.walls; k++)
            for (size_t i = 0; i < SADDLE_CONTROLS; i++)
                landscape.normal[k][i] = random_uniform(&random, -1, 1);
        Scene *scene = scene_create(NULL,
                                    "%s; flow.f.schedule=0, 0, 0, 0, 0, 0, 0, 0, 0; optimize.method=%s;"
                                    "optimize.iterations=500",
                                    valley_keys, methods[trial / 8 % 2]);
        Descent descent = descend(scene, saddle);
        assert_true(descent.state == DESCENT_GRADIENT_TOLERANCE || descent.state == DESCENT_ACCURACY);
        assert_near(last(&descent, descent.history.cost), landscape.depth > 0 ? 1e-3 : 2e-3, 1e-9);
        if (landscape.depth < 0) assert_true(descent.history.rows == 1 && descent.trials <= 1 + MOST_PROBES);
        descent_release(&descent);
        scene_destroy(scene);
    }
}

/* The first control has a plain minimum at 1. The second has a maximum at 0, and minima at -1 and 1. */
static double ridge(const Design *design, double *gradient) {
    const double *x = design->control, well = x[1] * x[1] - 1;
    gradient[0] = x[0] - 1;
    gradient[1] = well * x[1];
    return pow(x[0] - 1, 2) / 2 + well * well / 4;
}

TEST(a_saddle_that_the_descent_runs_into_is_left_within_the_bounds) {
    static const char *const bounds[] = {"lower=-9", "lower=0", "upper=0"};
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        Scene *scene = scene_create(NULL, "%s; flow.f.schedule=0, 0; flow.f.%s", knots, bounds[i]);
        Descent descent = descend(scene, ridge);
        assert_near(fabs(scene->design.control[1]), 1, 1e-5);
        descent_release(&descent);
        scene_destroy(scene);
    }
}

/* The model's Hessian is {{1, 0.9}, {0.9, 1}}. Unbounded, it would lower the first control and raise the
 * second; with the first held, it lowers the second. */
TEST(a_control_just_short_of_its_bound_holds_back_no_other) {
    double s[] = {1, 1, 1, -1}, y[] = {1.9, 1.9, 0.1, -0.1}, step[2];
    const double gradient[] = {1, 0.5}, upper[] = {10, 10};
    for (int digits = 2; digits <= 16; digits++) {
        const double lower[] = {-pow(10, -digits), -10};
        lbfgs_step(&(Pairs){2, 2, s, y}, gradient, lower, upper, step);
        assert_near(step[0] / lower[0], 1, 1e-12);
        assert_near(step[1], -0.5 - 0.9 * lower[0], 1e-9);
    }
}

/* At a bounded minimum the gradient vanishes, or pushes against the bound. */
TEST(random_bounds_lead_to_the_bounded_minimum) {
    Random random = {7};
    for (int trial = 0; trial < 40; trial++) {
        const double lower = random_uniform(&random, 0, 3), upper = lower + random_uniform(&random, 0.1, 3);
        Scene *scene =
            scene_create(NULL,
                         "%s; optimize.method=%s; flow.f.knots=5; flow.f.lower=%.17g; flow.f.upper=%.17g;"
                         "flow.f.amplitude=%.17g; optimize.memory=3; optimize.gradient_tolerance=1e-5",
                         knots, methods[trial % 2], lower, upper, trial % 3 ? lower : upper);
        Descent descent = descend(scene, bowl);
        double gradient[5] = {0};
        bowl(&scene->design, gradient);
        assert_int_equal(descent.state, DESCENT_GRADIENT_TOLERANCE);
        assert_in_range(descent.pairs, 0, 3);
        for (size_t i = 0; i < 5; i++)
            assert_between(gradient[i], scene->design.control[i] == upper ? -INFINITY : -1e-5,
                           scene->design.control[i] == lower ? INFINITY : 1e-5);
        descent_release(&descent);
        scene_destroy(scene);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(static_gradients_match_differences_for_every_control_and_ratio),
        cmocka_unit_test(the_shape_controls_obey_the_chain_rule),
        cmocka_unit_test(several_kinds_of_control_share_one_vector),
        cmocka_unit_test(unsteady_gradients_match_differences_with_every_tangential_velocity),
        cmocka_unit_test(the_smoothness_cost_has_its_closed_form),
        cmocka_unit_test(the_check_shows_both_orders_and_catches_a_wrong_gradient),
        cmocka_unit_test(the_check_passes_no_cost_that_ignores_the_controls),
        cmocka_unit_test(the_check_passes_the_zero_gradient_of_a_minimum),
        cmocka_unit_test(automatic_weights_give_one_cost_in_any_units),
        cmocka_unit_test(automatic_penalties_have_the_right_gradient),
        cmocka_unit_test(bumps_do_not_fall_between_the_nodes_of_a_large_drop),
        cmocka_unit_test(the_best_spheroid_in_extension_is_found),
        cmocka_unit_test(the_steady_shape_in_extension_is_found),
        cmocka_unit_test(awkward_starts_end_for_the_right_reason),
        cmocka_unit_test(a_floor_above_zero_is_not_searched_for_long),
        cmocka_unit_test(a_descent_ends_well_within_its_tolerance_and_short_of_rounding),
        cmocka_unit_test(a_narrow_valley_is_followed_to_its_end),
        cmocka_unit_test(a_stall_in_a_noisy_valley_is_owned_up_to),
        cmocka_unit_test(steps_that_are_merely_too_long_are_not_taken_for_noise),
        cmocka_unit_test(a_saddle_between_steep_walls_is_left_and_a_minimum_is_not),
        cmocka_unit_test(a_saddle_that_the_descent_runs_into_is_left_within_the_bounds),
        cmocka_unit_test(a_control_just_short_of_its_bound_holds_back_no_other),
        cmocka_unit_test(random_bounds_lead_to_the_bounded_minimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
