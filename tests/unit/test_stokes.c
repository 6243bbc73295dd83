/* The solver against closed forms on spheres, and the static reference cases. */
#include "support.h"

#include "base/dense.h"
#include "model/instant.h"
#include "run/evaluate.h"
#include "scene.h"
#include "shapes.h"
#include "surface/calculus.h"

static const double ratios[] = {0, 0.1, 1, 10, 1e6};

static InstantFlow solve(const Scene *scene, const Probes *probes) {
    InstantFlow flow = instant_flow_create(&scene->setup.problem);
    assert_ok(instant_solve(&scene->setup.problem, scene->design.modes, &flow, NULL, probes));
    assert_in_range(flow.iterations, 0, 30);
    return flow;
}

TEST(strain_moves_the_surface_at_5_over_2_lambda_plus_3) {
    const double strain[9] = {1, 0.5, 0, 0.5, -2, 0, 0, 0, 1};
    for (const double *ratio = ratios; ratio < ratios + COUNT_OF(ratios); ratio++) {
        Scene *scene = scene_create(NULL,
                                    "drop.a.viscosity_ratio=%g; surface.degree=6; solver.tolerance=1e-13;"
                                    "flow.f.velocity=x + y/2, x/2 - 2*y, z",
                                    *ratio);
        InstantFlow flow = solve(scene, NULL);
        Surface *surface = design_surfaces(&scene->design);
        const size_t nodes = surface->sphere->nodes;
        for (size_t i = 0; i < nodes; i++) {
            const Vec3 u = vec3_scale((2 * *ratio + 3) / 5, vec3_at(flow.velocity, nodes, i));
            const Vec3 far = vec3_apply(strain, vec3_at(surface->points, nodes, i));
            assert_below(vec3_norm(vec3_sub(u, far)), 1e-13 * (1 + *ratio));
        }
        surfaces_destroy(surface, 1);
        instant_flow_release(&flow);
        scene_destroy(scene);
    }
}

TEST(buoyancy_and_pipe_flow_move_the_drop_at_their_known_speeds) {
    for (const double *ratio = ratios; ratio < ratios + COUNT_OF(ratios); ratio++) {
        Scene *scene = scene_create(NULL,
                                    "drop.a.viscosity_ratio=%g; surface.degree=7; fluid.gravity=0, 1, -2;"
                                    "flow.f.velocity=-y^2 - z^2, 0, 0; fluid.capillary=0.01",
                                    *ratio);
        InstantFlow flow = solve(scene, NULL);
        const double rise = 2 * (1 + *ratio) / (3 * (2 + 3 * *ratio));
        const double expected[3] = {-2 * *ratio / (2 + 3 * *ratio), rise, -2 * rise};
        assert_below(largest_difference(3, flow.drop_velocity, expected), 1e-10);
        instant_flow_release(&flow);
        scene_destroy(scene);
    }
}

/* A force of 3 axis x n on the fluid has the torque 8 pi axis, which turns any sphere at the rate 1. */
TEST(a_jump_with_a_torque_spins_the_drop) {
    const Vec3 axis = {0.6, 0, -0.8};
    for (const double *ratio = ratios; ratio < ratios + COUNT_OF(ratios); ratio++) {
        Scene *scene = scene_create(NULL, "drop.a.viscosity_ratio=%g; surface.degree=5", *ratio);
        const Problem *problem = &scene->setup.problem;
        Solver solver = solver_create(problem->degree, 1, problem->fluids, &problem->domain, &problem->layer);
        assert_int_equal(solver_set_surfaces(&solver, scene->design.modes), 1);
        const size_t nodes = solver.sphere->nodes;
        SCOPED double *jump = NEW(double, 3 * nodes), *density = NEW(double, 3 * nodes),
                      *velocity = NEW(double, 3 * nodes);
        for (size_t i = 0; i < nodes; i++)
            vec3_put(jump, nodes, i, vec3_scale(-3, vec3_cross(axis, sphere_point(solver.sphere, i))));
        assert_ok(solver_solve(&solver, &(Forcing){.jump = jump}, NULL, density, velocity, &(size_t){0}));
        dense_add(3 * nodes, 1.0 / 3, jump, velocity);
        assert_below(dense_norm(3 * nodes, velocity), 1e-8);
        solver_release(&solver);
        scene_destroy(scene);
    }
}

/* The rate at which the control of mode (n, 1) shrinks, from a central difference in its size. */
static double measured_decay(Scene *scene, int n) {
    Design *design = &scene->design;
    const Sphere *sphere = design->sphere;
    const double size = 1e-4;
    double *speed = NEW(double, sphere->nodes), *modes = NEW(double, sphere->modes), rate = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        design->control[mode_index(n, 1)] = sign * size * (1 + n);
        design_set(design, design->control);
        InstantFlow flow = solve(scene, NULL);
        Surface *surface = design_surfaces(design);
        surface_normal_component(surface, flow.velocity, speed);
        sphere_analyze(sphere, 1, speed, modes);
        rate -= sign * modes[mode_index(n, 1)] / (2 * size);
        surfaces_destroy(surface, 1);
        instant_flow_release(&flow);
    }
    free(speed), free(modes);
    return rate;
}

TEST(small_modes_decay_at_their_known_rates) {
    for (const double *ratio = ratios; ratio < ratios + COUNT_OF(ratios); ratio++)
        for (int n = 2; n <= 4; n++) {
            const double l = *ratio, capillary = 0.3;
            const double expected = n * (n + 1) * (n - 1) * (n + 2) * (2 * n + 1) * (1 + l) /
                                    (capillary * (2 * (n * n - 1) * l + 2 * n * n + 1) *
                                     (2 * n * (n + 2) + (2 * n * n + 4 * n + 3) * l));
            Scene *scene = scene_create(
                NULL,
                "drop.a.viscosity_ratio=%g; surface.degree=10; fluid.capillary=0.3; optimize.control=shape",
                l);
            assert_near(measured_decay(scene, n), expected, 1e-6 * expected);
            scene_destroy(scene);
        }
}

TEST(gmres_is_quick_on_an_ellipsoid_at_every_ratio) {
    for (const double *ratio = ratios; ratio < ratios + COUNT_OF(ratios); ratio++) {
        Scene *scene =
            scene_create("static-ellipsoid", "fluid.viscosity_ratio=%g; surface.degree=10", *ratio);
        InstantFlow flow = solve(scene, NULL);
        assert_in_range(flow.iterations, 0, 20);
        instant_flow_release(&flow);
        scene_destroy(scene);
    }
}

/* With lambda Ca fixed, the flow has a limit as lambda grows. */
TEST(the_tension_of_a_viscous_drop_does_not_move_it_as_a_whole) {
    InstantFlow flows[2];
    for (size_t i = 0; i < 2; i++) {
        Scene *scene = scene_create(NULL,
                                    "drop.a.axes=1.5, 1, 0.7; surface.degree=6; optimize.control=shape;"
                                    "drop.a.viscosity_ratio=1e%zu; drop.a.capillary=1e-%zu",
                                    5 + i, 5 + i);
        scene->design.control[mode_index(3, 1)] = 0.3;
        design_set(&scene->design, scene->design.control);
        flows[i] = solve(scene, NULL);
        scene_destroy(scene);
    }
    assert_below(largest_difference(6 * mode_count(6), flows[0].velocity, flows[1].velocity), 1e-4);
    for (size_t i = 0; i < 2; i++) instant_flow_release(&flows[i]);
}

/* At ratio 1, the flow that a buoyant unit sphere adds at d from its centre. */
static Vec3 buoyant_flow(Vec3 d, Vec3 b) {
    const double r = vec3_norm(d), along = vec3_dot(d, b);
    if (r < 1) return vec3_step(vec3_scale((5 - 2 * r * r) / 15, b), along / 15, d);
    return vec3_step(vec3_scale((1 / r + 0.2 / pow(r, 3)) / 6, b),
                     along * (1 / pow(r, 3) - 0.6 / pow(r, 5)) / 6, d);
}

static double pair_error(size_t count, const double *points, const double *velocity, Vec3 other, Vec3 b) {
    double *expected = NEW(double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        const Vec3 x = vec3_at(points, count, i);
        vec3_put(expected, count, i, vec3_add(buoyant_flow(x, b), buoyant_flow(vec3_sub(x, other), b)));
    }
    const double error = largest_difference(3 * count, velocity, expected);
    free(expected);
    return error;
}

TEST(close_buoyant_spheres_match_the_closed_form_at_nodes_and_probes) {
    enum { COUNT = 30 };
    static const double gaps[] = {0.5, 0.1, 0.01, 0.001};
    const Vec3 b = {0.3, -0.4, 1}, directions[] = {{1, 0, 0}, {0, 0, 1}, {0.6, 0.48, 0.64}};
    Random random = {1};
    for (size_t i = 0; i < COUNT_OF(gaps) * COUNT_OF(directions); i++) {
        const double gap = gaps[i / 3];
        const Vec3 other = vec3_scale(2 + gap, directions[i % 3]);
        Scene *scene = scene_create(NULL,
                                    "drop.a.radius=1; drop.b.center=%.17g, %.17g, %.17g; surface.degree=8;"
                                    "fluid.gravity=0.3, -0.4, 1",
                                    other.x, other.y, other.z);
        Surface *surfaces = design_surfaces(&scene->design);
        const size_t nodes = surfaces->sphere->nodes;
        double points[3 * COUNT], velocity[3 * COUNT], pressure[COUNT];
        for (size_t k = 0; k < COUNT; k++) {
            const Vec3 way = k < 3   ? directions[i % 3]
                             : k < 6 ? vec3_at(surfaces->points, nodes, 77)
                                     : random_direction(&random);
            vec3_put(points, COUNT, k, vec3_scale(1 + gap * ((double)(k % 3) - 1), way));
        }
        InstantFlow flow = solve(scene, &(Probes){COUNT, points, velocity, pressure});
        assert_below(pair_error(nodes, surfaces[0].points, flow.velocity, other, b), 1e-10);
        assert_below(pair_error(nodes, surfaces[1].points, flow.velocity + 3 * nodes, other, b), 1e-10);
        assert_below(pair_error(COUNT, points, velocity, other, b), 1e-10);
        surfaces_destroy(surfaces, 2);
        instant_flow_release(&flow);
        scene_destroy(scene);
    }
}

/* Laplace's pressure, plus Hadamard and Rybczynski's, plus that of the strain, which has none inside. */
TEST(probes_give_the_pressure_inside_on_and_outside_a_drop) {
    enum { COUNT = 5 };
    const double z[COUNT] = {0, 0.999, 1, 1.001, 2.5};
    double points[3 * COUNT], velocity[3 * COUNT], pressure[COUNT];
    for (size_t i = 0; i < COUNT; i++) vec3_put(points, COUNT, i, (Vec3){3, 0, z[i]});
    for (const double *ratio = ratios; *ratio < 1e6; ratio++) {
        const double l = *ratio;
        Scene *scene = scene_create(NULL,
                                    "drop.a.viscosity_ratio=%g; drop.a.center=3, 0, 0; fluid.capillary=0.5;"
                                    "fluid.gravity=0, 0, 1; flow.f.velocity=-x, -y, 2*z; surface.degree=6;"
                                    "solver.tolerance=1e-12",
                                    l);
        InstantFlow flow = solve(scene, &(Probes){COUNT, points, velocity, pressure});
        for (size_t i = 0; i < COUNT; i++) {
            const double inner = 4 - 10 * l / (3 * (2 + 3 * l)) * z[i];
            const double outer = 1 / (3 * z[i] * z[i]) - 10 * (l - 1) / (2 * l + 3) * 2 / pow(z[i], 3);
            assert_near(pressure[i], z[i] < 1 ? inner : outer, 1e-9);
        }
        instant_flow_release(&flow);
        scene_destroy(scene);
    }
}

TEST(probes_on_a_distant_drop_get_the_outer_pressure) {
    enum { COUNT = 3 };
    const double points[3 * COUNT] = {1e7, 1e7 + 0.6, 1e7, 0, 0, 0.6, 1, 0.8, 0.8};
    double velocity[3 * COUNT], pressure[COUNT];
    Scene *scene = scene_create(NULL, "drop.a.center=1e7, 0, 0; fluid.gravity=0, 0, 1; surface.degree=8");
    InstantFlow flow = solve(scene, &(Probes){COUNT, points, velocity, pressure});
    for (size_t i = 0; i < COUNT; i++) assert_near(pressure[i], vec3_at(points, COUNT, i).z / 3, 1e-5);
    instant_flow_release(&flow);
    scene_destroy(scene);
}

/* A far field with a pressure of its own: the drop's inner pressure must balance the mean outer stress. */
TEST(the_inner_pressure_follows_the_far_field) {
    for (const double *ratio = ratios; *ratio < 1e6; ratio++) {
        Scene *scene = scene_create(NULL,
                                    "drop.a.viscosity_ratio=%g; drop.a.center=3, 0, 0; fluid.capillary=0.5;"
                                    "flow.f.velocity=-y^2 - z^2, 0, 0; surface.degree=6",
                                    *ratio);
        double velocity[3], pressure = 0;
        InstantFlow flow = solve(scene, &(Probes){1, (double[]){3, 0, 0}, velocity, &pressure});
        assert_near(pressure, 2 / 0.5 - 4 * 3, 1e-8);
        instant_flow_release(&flow);
        scene_destroy(scene);
    }
}

static void check_static_case(const char *name, int degree) {
    Scene *scene = scene_create(name, "surface.degree=%d", degree);
    const size_t drops = scene->setup.problem.drops, nodes = scene->design.sphere->nodes;
    double cost = 0, gradient[2], expected[18], moment[18] = {0}, *shape = NEW_ROWS(double, drops, nodes);
    assert_ok(design_evaluate(&scene->design, &cost, gradient, shape));
    scene_expected(name, "cost", 1, expected);
    assert_below(relative_difference(1, &cost, expected), 1e-7);
    scene_expected(name, "gradient", scene->design.count, expected);
    assert_below(relative_difference(scene->design.count, gradient, expected), 1e-7);

    Surface *surfaces = design_surfaces(&scene->design);
    for (size_t k = 0; k < 9 * drops; k++) {
        const Surface *s = &surfaces[k / 9];
        for (size_t i = 0; i < nodes; i++)
            moment[k] += s->weight[i] * shape[k / 9 * nodes + i] * s->normal[k % 9 / 3 * nodes + i] *
                         (s->points[k % 3 * nodes + i] - s->centroid[k % 3]);
    }
    scene_expected(name, "shape_gradient_moment", 9 * drops, expected);
    assert_below(relative_difference(9 * drops, moment, expected), 1e-6);
    surfaces_destroy(surfaces, drops);
    free(shape);
    scene_destroy(scene);
}

TEST(the_static_reference_cases_are_matched) {
    check_static_case("static-ellipsoid", 14);
    check_static_case("static-pair", 14);
}

/* Against GMRES on the true operator alone, at a far tighter tolerance. */
TEST(rough_layers_keep_the_tolerance) {
    Random random = {3};
    for (int trial = 0; trial < 8; trial++) {
        const double tolerance = trial % 2 ? 1e-6 : 1e-9;
        Scene *scene = scene_create(NULL,
                                    "surface.degree=8; fluid.viscosity_ratio=%g; fluid.gravity=0.3, 0, 1; "
                                    "flow.f.velocity=z + 1.3, 0, 0; solver.tolerance=%g;"
                                    "drop.a.axes=1.2, 1, 0.8; drop.b.center=0.1, %g, 0; %s",
                                    pow(10, random_uniform(&random, -2, 2)), tolerance,
                                    2 + pow(10, random_uniform(&random, -1.3, 0)),
                                    trial < 4 ? "walls.axis=z; walls.lower=-1.3" : "drop.c.center=4, 0, 0");
        Model model = model_create(&scene->setup.problem, 8);
        const size_t size = 3 * model.solver.sphere->nodes * model.problem->drops,
                     rough_count = model.solver.rough_count;
        assert_int_equal(rough_count, ROUGH_LAYERS);
        assert_ok(model_set(&model, 0, NULL, scene->design.modes));
        assert_ok(model_solve(&model, 0));
        double *found = DUPLICATE(double, model.density, size);
        model.solver.rough_count = 0;
        model.solver.tolerance = tolerance / 1000;
        assert_ok(model_solve(&model, 0));
        model.solver.rough_count = rough_count;
        dense_add(size, -1, model.density, found);
        assert_below(dense_norm(size, found) / dense_norm(size, model.density), 5 * tolerance);
        free(found);
        model_release(&model);
        scene_destroy(scene);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strain_moves_the_surface_at_5_over_2_lambda_plus_3),
        cmocka_unit_test(buoyancy_and_pipe_flow_move_the_drop_at_their_known_speeds),
        cmocka_unit_test(a_jump_with_a_torque_spins_the_drop),
        cmocka_unit_test(small_modes_decay_at_their_known_rates),
        cmocka_unit_test(gmres_is_quick_on_an_ellipsoid_at_every_ratio),
        cmocka_unit_test(the_tension_of_a_viscous_drop_does_not_move_it_as_a_whole),
        cmocka_unit_test(close_buoyant_spheres_match_the_closed_form_at_nodes_and_probes),
        cmocka_unit_test(probes_give_the_pressure_inside_on_and_outside_a_drop),
        cmocka_unit_test(probes_on_a_distant_drop_get_the_outer_pressure),
        cmocka_unit_test(the_inner_pressure_follows_the_far_field),
        cmocka_unit_test(the_static_reference_cases_are_matched),
        cmocka_unit_test(rough_layers_keep_the_tolerance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
