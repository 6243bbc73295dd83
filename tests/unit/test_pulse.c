/* No stepper passes over a narrow pulse in a path or a schedule, forwards or backwards. */
#include "support.h"

#include "run/plan.h"
#include "runs.h"

#ifndef TRIALS
#define TRIALS 10
#endif

static const double END = 2;

typedef enum { TENT, SAMPLED_TENT, BELL, STRAIGHT_BELL, JUMPS, SHAPES } Pulse;

/* A target that leaves the origin along x for about twice `width`. */
static Path *pulse_path(Pulse shape, double center, double width, double height) {
    enum { MOST_ROWS = 403 };
    const size_t inner = shape == TENT ? 3 : shape == JUMPS ? 4 : MOST_ROWS - 2;
    const double edges[] = {-1, -1 + 1e-7, 1 - 1e-7, 1};
    double time[MOST_ROWS] = {0}, points[MOST_ROWS][3] = {{0}};
    for (size_t i = 0; i < inner; i++) {
        const double s = shape == JUMPS ? edges[i] : 2 * (double)i / (double)(inner - 1) - 1;
        time[i + 1] = center + s * width;
        points[i + 1][0] = height * (shape == JUMPS  ? fabs(s) < 1
                                     : shape >= BELL ? exp(-36 * s * s)
                                                     : 1 - fabs(s));
    }
    time[inner + 1] = END;
    Path *path = path_create(inner + 2, time, *points);
    if (shape != BELL) path_straighten(path);
    return path;
}

/* The drop stays at the origin, and would move by t times the control. Its steps are explicit at Ca = 0.5,
 * and implicit at 0.005. */
static Scene *tracking(bool stiff, const char *keys, Path *path) {
    Scene *scene = scene_create(NULL,
                                "fluid.capillary=%g; drop.a.target=0, 0, 0; flow.shear.velocity=y / 10, 0, 0;"
                                "flow.push.velocity=1, 0, 0; flow.push.amplitude=0; flow.push.control=yes;"
                                "surface.degree=4; time.end=%g; cost.track=1;%s",
                                stiff ? 0.005 : 0.5, END, keys);
    Target *target = scene->setup.problem.targets;
    path_destroy(target->path);
    target->path = path;
    return scene;
}

/* The cost and the gradient of that case, by the midpoint rule across the pulse. */
static void integrate_pulse(const Path *path, double center, double width, double exact[2]) {
    enum { PARTS = 20000 };
    exact[0] = exact[1] = 0;
    for (int i = 0; i < PARTS; i++) {
        const double part = 2 * width / PARTS, time = center - width + (i + 0.5) * part;
        double point[3];
        path_at(path, time, point);
        exact[0] += part * point[0] * point[0] / 2;
        exact[1] -= part * time * point[0];
    }
}

static bool warns(const Scene *scene) {
    const Problem *problem = &scene->setup.problem;
    Model model = model_create(problem, problem->degree);
    Timeline timeline;
    assert_ok(model_place(&model, scene->design.modes));
    assert_ok(plan_steps(problem, model.solver.surfaces, &timeline));
    const Status status = plan_check_steps(&model, &timeline);
    timeline_release(&timeline);
    model_release(&model);
    return status != STATUS_OK;
}

static void assert_matches(size_t count, const double *values, const double *exact) {
    assert_below(relative_difference(1, values, exact), 1e-3);
    assert_below(relative_difference(count - 1, values + 1, exact + 1), 1e-3);
}

TEST(a_pulse_in_a_path_is_integrated_or_fixed_steps_say_that_it_is_not) {
    static const char *const steppers[] = {"", "time.method=rk4", "time.method=ssprk2"};
    Random random = {18};
    for (int trial = 0; trial < TRIALS; trial++) {
        const Pulse shape = (Pulse)(trial % SHAPES);
        const double center = random_uniform(&random, 0.3, END - 0.3),
                     width = pow(10, random_uniform(&random, -3, -0.6)),
                     height = pow(10, random_uniform(&random, -1, 0.5));
        for (size_t k = 0; k < COUNT_OF(steppers); k++) {
            Path *path = pulse_path(shape, center, width, height);
            Scene *scene = tracking(trial % 2, steppers[k], path);
            double values[2], exact[2];
            integrate_pulse(path, center, width, exact);
            if (k > 0 && warns(scene)) {
                assert_false(k == 1 && shape == TENT); /* the classical scheme is exact between corners */
                scene_destroy(scene);
                continue;
            }
            evaluate(scene, values);
            assert_matches(2, values, exact);
        }
    }
}

enum { KNOTS = 21 };

static Scene *strained(bool stiff, const char *keys, size_t knot, double height) {
    Scene *scene =
        scene_create(NULL,
                     "fluid.capillary=%g; drop.a.center=0.5, 0.3, 0; drop.a.target=0, 0, 0; surface.degree=3;"
                     "flow.a.velocity=1 + x, -y, 0; flow.a.knots=%d; flow.a.control=yes; time.end=%g;"
                     "cost.track=1; cost.effort=1;%s",
                     stiff ? 0.002 : 0.1, KNOTS, END, keys);
    double amplitudes[KNOTS] = {0};
    amplitudes[knot] = height;
    design_set(&scene->design, amplitudes);
    return scene;
}

TEST(a_pulse_in_a_schedule_gives_the_cost_and_gradient_of_a_fine_fixed_step) {
    Random random = {19};
    for (int trial = 0; trial < TRIALS / 5; trial++) {
        const bool stiff = trial % 2;
        const size_t knot = (size_t)random_uniform(&random, 0, KNOTS);
        const double height = random_uniform(&random, 0.5, 2);
        double fine[1 + KNOTS], values[1 + KNOTS];
        evaluate(strained(stiff, "time.step=0.002", knot, height), fine);
        evaluate(strained(stiff, "", knot, height), values);
        assert_matches(1 + KNOTS, values, fine);
        evaluate(strained(stiff, stiff ? "time.method=ssprk2" : "time.step=0.1", knot, height), values);
        assert_matches(1 + KNOTS, values, fine);
        Scene *coarse = strained(stiff, "time.method=ssprk2; time.step=0.05", knot, height);
        assert_true(warns(coarse));
        scene_destroy(coarse);
    }
}

TEST(a_resumed_run_that_changes_its_degree_sees_the_pulse) {
    for (int stiff = 0; stiff < 2; stiff++) {
        Run *runs[2];
        for (int k = 0; k < 2; k++)
            runs[k] = run_create(tracking(stiff, "surface.degree=auto; flow.shear.amplitude=2.5",
                                          pulse_path(BELL, 1.7, 0.01, 1)));
        assert_ok(forward_start(runs[0]->forward));
        assert_ok(forward_step(runs[0]->forward));
        forward_close(runs[0]->forward, true);
        assert_ok(forward_resume(runs[1]->forward, runs[0]->trajectory));
        assert_ok(run_on(runs[1]));
        assert_true(*last(runs[1], "/forward/degree") != *row_of(runs[1], "/forward/degree", 0));
        assert_near(*last(runs[1], "/forward/cost") / (0.01 * sqrt(M_PI / 72) / 2), 1, 1e-3);
        run_destroy(runs[0]), run_destroy(runs[1]);
    }
}

TEST(the_rows_of_a_smooth_path_do_not_set_the_work) {
    enum { ROWS = 5001 };
    SCOPED double *time = NEW(double, ROWS), *points = NEW(double, 3 * ROWS);
    for (size_t i = 0; i < ROWS; i++) {
        time[i] = END * (double)i / (ROWS - 1);
        points[3 * i] = sin(3 * time[i]);
    }
    for (int trial = 0; trial < 4; trial++) {
        Path *path = path_create(ROWS, time, points);
        if (trial / 2) path_straighten(path);
        Run *run = run_create(tracking(trial % 2, "", path));
        assert_ok(run_to_end(run));
        assert_below(*last(run, "/forward/solves"), 500);
        assert_near(*last(run, "/forward/cost"), END / 4 - sin(6 * END) / 24, 1e-5);
        run_destroy(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pulse_in_a_path_is_integrated_or_fixed_steps_say_that_it_is_not),
        cmocka_unit_test(a_pulse_in_a_schedule_gives_the_cost_and_gradient_of_a_fine_fixed_step),
        cmocka_unit_test(a_resumed_run_that_changes_its_degree_sees_the_pulse),
        cmocka_unit_test(the_rows_of_a_smooth_path_do_not_set_the_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
