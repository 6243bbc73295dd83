/* The Green's functions of one wall and of two, and the known answers that follow from them. */

#include <stdio.h>
#include <string.h>

#include "base/dense.h"
#include "domain/neighbours.h"
#include "layer/near.h"
#include "loaded.h"
#include "support.h"
#include "surface/calculus.h"

static const char *const SETTINGS[] = {
    "walls.axis=z; walls.lower=-1.01; drop.a.radius=1",
    "walls.axis=x; walls.upper=1.5; drop.a.axes=1.3, 1, 0.7; drop.a.angles=0.3, 0.5, 0.7; drop.b.center=-1, "
    "3, 0",
    "walls.axis=y; walls.lower=-1.01; walls.upper=1.2; drop.a.radius=1",
    "walls.axis=z; walls.lower=-0.5; walls.upper=0.45; drop.a.axes=1.2, 1, 0.4; drop.b.center=2, 7, 0; "
    "drop.b.radius=0.3",
    "walls.axis=x; walls.lower=-2; walls.upper=30; drop.a.radius=1; drop.b.center=27, 2, 1"};

/* From right under the first drop to hundreds of widths away. */
TEST(the_velocity_vanishes_on_the_walls_to_the_tolerance) {
    enum { COUNT = 60 };
    static const double tolerances[] = {1e-5, 1e-10};
    for (size_t i = 0; i < 2 * COUNT_OF(SETTINGS); i++) {
        const double tolerance = tolerances[i % 2];
        Loaded loaded = load(
            scene_create(NULL, "%s; surface.degree=8; solver.tolerance=%g", SETTINGS[i / 2], tolerance), i);
        const Domain *domain = &loaded.scene->setup.problem.domain;
        Random random = {i};
        double *points = random_array(&random, 3 * COUNT);
        for (size_t k = 0; k < 3 * COUNT; k++) points[k] *= 0.02 * pow(1.2, (double)(k % COUNT));
        for (size_t k = 0; k < COUNT; k++) {
            const Boundary *wall = domain->boundaries[k % domain->boundary_count];
            vec3_put(points, COUNT, k, wall->nearest(wall, vec3_at(points, COUNT, k)).point);
        }
        double *bounded = probe(&loaded, COUNT, points);
        loaded.options.remainder = NULL;
        double *unbounded = probe(&loaded, COUNT, points);
        assert_below(largest(3 * COUNT, bounded), tolerance * largest(3 * COUNT, unbounded));
        free(unbounded);
        free(bounded);
        free(points);
        unload(&loaded);
    }
}

TEST(the_nodes_meet_the_tolerance_beside_a_wall) {
    for (size_t i = 0; i < 2 * COUNT_OF(SETTINGS); i++) {
        const Kernel kernel = i % 2 ? KERNEL_TRACTION : KERNEL_VELOCITY;
        Loaded loaded =
            load(scene_create(NULL, "%s; surface.degree=8; solver.tolerance=1e-13", SETTINGS[i / 2]), i);
        double *exact = apply(&loaded, kernel);
        loaded.options.tolerance = 1e-7;
        double *found = apply(&loaded, kernel);
        assert_below(relative_difference(3 * loaded.drops * loaded.scene->design.sphere->nodes, found, exact),
                     1e-7);
        free(found);
        free(exact);
        unload(&loaded);
    }
}

/* values[component][7] of the remainder: at the point, then a step either way along each axis. */
static void remainder_about(const Loaded *loaded, Kernel kernel, Vec3 point, Vec3 normal, double step,
                            double values[3][7]) {
    const Sphere *sphere = loaded->surfaces->sphere;
    double points[21], normals[21], *modes = NEW(double, 3 * sphere->modes),
                                    *strength = NEW(double, 3 * sphere->nodes);
    for (size_t i = 0; i < 7; i++) {
        vec3_put(points, 7, i, vec3_step(point, i == 0 ? 0 : i % 2 ? step : -step, vec3_axis((i - 1) / 2)));
        vec3_put(normals, 7, i, normal);
    }
    surface_to_amount(loaded->surfaces, 3, loaded->density, modes);
    near_strength(sphere, 3, modes, strength);
    const SumLayout layout = {{1, sphere->nodes, loaded->surfaces->points, NULL},
                              {1, 7, points, normals},
                              false,
                              0.05,
                              1e-12,
                              .summation = SUMMATION_AUTO};
    const Remainder *remainder = loaded->options.remainder;
    NearRules rules = near_rules_create(sphere, remainder->margin * layout.tolerance);
    void *plan = remainder->plan(remainder, &rules, loaded->surfaces, &layout);
    memset(values, 0, 3 * sizeof *values);
    remainder->apply(plan, kernel, modes, strength, (double *)values);
    remainder->destroy(plan);
    near_rules_release(&rules);
    free(strength);
    free(modes);
}

TEST(the_remainder_is_a_stokes_flow_with_its_own_pressure_and_traction) {
    static const char *const walls[] = {"walls.axis=y; walls.upper=1.1",
                                        "walls.axis=x; walls.lower=-1.2; walls.upper=1.3"};
    static const Vec3 places[] = {{0.9, 0.8, 0.1}, {-0.4, -5, 3}, {0.3, -20, 25}},
                      normal = {0.48, -0.6, 0.64};
    for (size_t i = 0; i < COUNT_OF(walls) * COUNT_OF(places); i++) {
        const Loaded loaded = load(
            scene_create(NULL, "%s; drop.a.radius=1; surface.degree=6; solver.tolerance=1e-12", walls[i % 2]),
            i);
        const double step = 2e-4 * vec3_norm(places[i / 2]);
        double u[3][7], p[3][7], traction[3][7], stress[9], miss[3], scale = 0, divergence = 0;
        remainder_about(&loaded, KERNEL_VELOCITY, places[i / 2], normal, step, u);
        remainder_about(&loaded, (Kernel){&STOKES, LAYER_PRESSURE}, places[i / 2], normal, step, p);
        remainder_about(&loaded, KERNEL_TRACTION, places[i / 2], normal, step, traction);
        for (size_t k = 0; k < 9; k++) {
            const size_t a = k / 3, b = k % 3;
            const double slope = (u[a][1 + 2 * b] - u[a][2 + 2 * b]) / (2 * step);
            stress[k] = slope + (u[b][1 + 2 * a] - u[b][2 + 2 * a]) / (2 * step) - (a == b ? p[0][0] : 0);
            divergence += a == b ? slope : 0;
            scale = fmax(scale, fabs(stress[k]));
        }
        for (size_t k = 0; k < 3; k++) {
            miss[k] = -(p[0][1 + 2 * k] - p[0][2 + 2 * k]) / (2 * step);
            for (size_t j = 1; j < 7; j++) miss[k] += (u[k][j] - u[k][0]) / (step * step);
        }
        assert_below(fabs(divergence), 1e-6 * scale);
        assert_below(dense_norm(3, miss), 1e-4 * scale);
        assert_below(vec3_norm(vec3_sub(vec3_apply(stress, normal), vec3_at((double *)traction, 7, 0))),
                     1e-6 * scale);
        unload(&loaded);
    }
}

TEST(the_multipole_method_meets_its_tolerance_above_a_wall) {
    char keys[3000] = "walls.axis=y; walls.lower=-1.2; surface.degree=6; solver.summation=direct";
    for (int i = 0; i < 24; i++)
        snprintf(keys + strlen(keys), 100, "; drop.%d.center=%d, %d, %d", i, 5 * (i % 4), 7 * (i / 12),
                 6 * (i / 4 % 3));
    for (size_t i = 0; i < 4; i++) {
        const Kernel kernel = i % 2 ? KERNEL_TRACTION : KERNEL_VELOCITY;
        Loaded loaded = load(scene_create(NULL, "%s; solver.tolerance=%g", keys, i < 2 ? 1e-4 : 1e-8), i);
        double *direct = apply(&loaded, kernel);
        loaded.options.summation = SUMMATION_FMM;
        double *fast = apply(&loaded, kernel);
        assert_between(
            relative_difference(3 * loaded.drops * loaded.scene->design.sphere->nodes, fast, direct), 1e-15,
            loaded.options.tolerance);
        free(fast);
        free(direct);
        unload(&loaded);
    }
}

/* At the looser tolerance most pairs are out of range, and act as dipoles. At the tighter one few are. */
TEST(a_crowd_between_walls_meets_the_tolerance_at_any_range) {
    char keys[3000] =
        "walls.axis=y; walls.lower=-1.3; walls.upper=1.4; surface.degree=4; solver.tolerance=1e-9";
    Random random = {7};
    for (int i = 0; i < 12; i++)
        snprintf(keys + strlen(keys), 100, "; drop.%d.center=%g, %g, %g", i,
                 5 * (i % 4) + random_uniform(&random, -1, 1), random_uniform(&random, -0.2, 0.2),
                 7 * floor(i / 4.0) + random_uniform(&random, -2, 2));
    for (size_t i = 0; i < 2; i++) {
        Loaded loaded = load(scene_create(NULL, "%s", keys), i);
        SCOPED double *exact = apply(&loaded, i ? KERNEL_TRACTION : KERNEL_VELOCITY);
        loaded.options.tolerance = 1e-4;
        SCOPED double *found = apply(&loaded, i ? KERNEL_TRACTION : KERNEL_VELOCITY);
        assert_below(relative_difference(3 * loaded.drops * loaded.scene->design.sphere->nodes, found, exact),
                     1e-4);
        unload(&loaded);
    }
}

TEST(a_stiff_sphere_between_walls_meets_faxens_speed) {
    static const char *const keys =
        "fluid.viscosity_ratio=1e4; fluid.buoyancy=1, 0, 0; drop.a.radius=1; surface.degree=8";
    const double bounded =
        drop_velocity(scene_create(NULL, "%s; walls.axis=y; walls.lower=-5; walls.upper=5", keys)).x;
    assert_near(bounded / drop_velocity(scene_create(NULL, "%s", keys)).x, 0.80248, 1e-4);
}

TEST(a_distant_second_wall_hardly_matters) {
    static const char *const keys = "fluid.viscosity_ratio=3; fluid.buoyancy=1, 0, 2; drop.a.radius=1; "
                                    "surface.degree=8; walls.axis=z; walls.lower=-1.5";
    const Vec3 one = drop_velocity(scene_create(NULL, "%s", keys)),
               two = drop_velocity(scene_create(NULL, "%s; walls.upper=1000", keys));
    assert_between(vec3_norm(vec3_sub(one, two)), 1e-12, 1e-8);
}

TEST(the_gap_to_a_wall_is_found_between_the_nodes) {
    Scene *scene = scene_create(NULL, "drop.a.axes=2, 1, 1; drop.a.angles=pi/4, 0, 0; drop.b.center=0, -1, "
                                      "5; surface.degree=4; walls.axis=y; walls.lower=-9; walls.upper=1.6");
    Surface *surfaces = design_surfaces(&scene->design);
    const Gap gap = narrowest_gap(&scene->setup.problem.domain, surfaces, 2);
    assert_near(gap.distance, 1.6 - sqrt(2.5), 1e-10);
    assert_true(gap.drops[0] == 0 && gap.drops[1] == 0);
    assert_string_equal(gap.boundary->name, "the upper wall");
    surfaces_destroy(surfaces, 2);
    scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_velocity_vanishes_on_the_walls_to_the_tolerance),
        cmocka_unit_test(the_nodes_meet_the_tolerance_beside_a_wall),
        cmocka_unit_test(the_remainder_is_a_stokes_flow_with_its_own_pressure_and_traction),
        cmocka_unit_test(the_multipole_method_meets_its_tolerance_above_a_wall),
        cmocka_unit_test(a_crowd_between_walls_meets_the_tolerance_at_any_range),
        cmocka_unit_test(a_stiff_sphere_between_walls_meets_faxens_speed),
        cmocka_unit_test(a_distant_second_wall_hardly_matters),
        cmocka_unit_test(the_gap_to_a_wall_is_found_between_the_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
