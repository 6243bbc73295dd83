/* The periodic box: its sum, its lattice and its packings. */
#include "support.h"

#include <string.h>

#include "base/dense.h"
#include "domain/box/carry.h"
#include "domain/box/packing.h"
#include "layer/ewald/ewald.h"
#include "layer/layer.h"
#include "shapes.h"

static Lattice skew_lattice(Random *random, double size) {
    double edges[9];
    for (size_t k = 0; k < 9; k++)
        edges[k] = size * (k % 4 == 0 ? random_uniform(random, 0.8, 1.3) : random_uniform(random, -0.3, 0.3));
    return lattice_of(edges);
}

static double *ewald_sum(const SumLayout *layout, Kernel kernel, const double *strength) {
    double *result = NEW(double, 3 * layout->targets.groups * layout->targets.size);
    void *plan = ewald_summation.plan(layout);
    ewald_summation.apply(plan, kernel, strength, result);
    ewald_summation.destroy(plan);
    return result;
}

/* Hasimoto's constant: a point force in a cubic array moves its own place by -2.837297 / (6 pi L). */
TEST(a_point_force_meets_the_known_backflow_of_its_images) {
    const double position[3] = {0.3, -7.2, 0.1}, force[3] = {1, -2, 0.5}, edge = 3;
    const Cloud point = {1, 1, position, position};
    const SumLayout layout = {point, point,
                              true,  0.01,
                              1e-10, .lattice = lattice_of((double[]){edge, 0, 0, 0, edge, 0, 0, 0, edge})};
    SCOPED double *velocity = ewald_sum(&layout, KERNEL_VELOCITY, force);
    for (size_t k = 0; k < 3; k++) assert_near(velocity[k], 2.837297479 * force[k] / (6 * M_PI * edge), 1e-9);
}

/* The tolerance sets the cutoff and the mesh, so the two sums share nothing but their answer. */
TEST(the_sum_meets_its_tolerance) {
    Random random = {3};
    Sphere *sphere = sphere_create(5);
    for (size_t trial = 0; trial < 8; trial++) {
        const size_t drops = 1 + trial % 4, size = sphere->nodes, count = 3 * size * drops;
        const double unit = trial % 2 ? 1e-6 : 1;
        SCOPED double *position = SCRATCH(double, count), *normal = SCRATCH(double, count),
                      *strength = random_array(&random, count);
        for (size_t drop = 0; drop < drops; drop++) {
            const Vec3 center = vec3_scale(20, random_direction(&random));
            for (size_t i = 0; i < size; i++) {
                vec3_put(normal + 3 * size * drop, size, i, sphere_point(sphere, i));
                vec3_put(position + 3 * size * drop, size, i,
                         vec3_scale(unit, vec3_add(center, sphere_point(sphere, i))));
            }
        }
        const Cloud cloud = {drops, size, position, normal};
        SumLayout layout = {cloud, cloud, false, 0.1 * unit,
                            .lattice = skew_lattice(&random, unit * (trial < 6 ? 3 : 20))};
        for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity < LAYER_QUANTITIES; kernel.quantity++) {
            layout.tolerance = 1e-12;
            layout.single_close = false;
            SCOPED double *exact = ewald_sum(&layout, kernel, strength);
            for (int digits = 2; digits <= 8; digits += 3) {
                layout.tolerance = pow(10, -digits);
                layout.single_close = digits <= 5;
                SCOPED double *found = ewald_sum(&layout, kernel, strength);
                dense_add(count, -1, exact, found);
                assert_below(dense_norm(count, found) / dense_norm(count, exact), layout.tolerance);
            }
        }
    }
    sphere_destroy(sphere);
}

/* The density n moves no fluid, and K n = -n/2, also where a drop nearly touches its own image. */
TEST(the_near_rules_see_every_image) {
    const Ellipsoid pair[2] = {{{30.2, -11, 0.3}, {1, 1, 1}, {0}},
                               {{31.2, -9.55, 1.8}, {0.3, 0.3, 0.3}, {0}}};
    const Lattice lattice = lattice_of((double[]){2.02, 0, 0, 0.7, 3, 0, 0, 0.2, 3.1});
    Sphere *sphere = sphere_create(8);
    Surface *surfaces = ellipsoid_surfaces(sphere, 2, pair);
    const size_t size = 3 * sphere->nodes;
    SCOPED double *density = SCRATCH(double, 2 * size), *result = SCRATCH(double, 2 * size);
    for (size_t drop = 0; drop < 2; drop++)
        memcpy(density + size * drop, surfaces[drop].normal, size * sizeof *density);
    Layer *layer = layer_create(sphere, 2, &(LayerOptions){.tolerance = 1e-8});
    layer_set_lattice(layer, &lattice);
    layer_set(layer, surfaces);
    for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity <= LAYER_FLUX; kernel.quantity++) {
        layer_apply(layer, kernel, density, result);
        for (size_t i = 0; i < 2 * size; i++)
            assert_near(result[i], kernel.quantity == LAYER_FLUX ? -density[i] / 2 : 0, 1e-7);
    }
    layer_destroy(layer);
    surfaces_destroy(surfaces, 2);
    sphere_destroy(sphere);
}

/* Every edge that the flow has carried is a whole sum of the short ones, and the volume is the same. */
TEST(a_carried_lattice_is_the_same_lattice_with_short_edges) {
    static const double shear[9] = {0, 0, 0.6, 0, 0, -0.8}, extension[9] = {1, 0, 0, 0, 0, 0, 0, 0, -1};
    const Lattice box = lattice_of((double[]){2, 0, 0, 0, 3, 0, 0, 0, 2});
    Random random = {8};
    for (int trial = 0; trial < 60; trial++) {
        const double *gradient = trial % 2 ? extension : shear,
                     strain = random_uniform(&random, -1, 1) * (trial % 2 ? 10 : 1000);
        const Lattice first = lattice_turned_for(&box, gradient);
        assert_ok(lattice_follows(&first, gradient, gradient));
        double tensor[9] = {0};
        dense_add(9, strain, gradient, tensor);
        const Lattice carried = lattice_carried(&first, tensor),
                      whole = lattice_strained(
                          &first, 1, trial % 2 ? (double[9]){expm1(strain), [8] = expm1(-strain)} : tensor);
        assert_near(carried.volume, 12, 1e-9);
        assert_ok(lattice_follows(&carried, gradient, gradient));
        for (size_t k = 0; k < 3; k++) {
            assert_between(vec3_norm(carried.edge[k]), 1.8, 3.1);
            assert_below(vec3_norm(lattice_wrap(&carried, whole.edge[k])), 1e-8);
        }
    }
}

TEST(packings_leave_a_gap_at_every_fraction_and_move_no_fixed_ball) {
    Random random = {4};
    for (int trial = 0; trial < 12; trial++) {
        enum { MOST = 60 };
        const size_t count = 16 + 4 * (size_t)trial;
        Ball balls[MOST] = {0};
        bool movable[MOST] = {0};
        double volume = 0;
        for (size_t i = 0; i < count; i++) {
            balls[i] = (Ball){.radius = 1 + (trial % 3) * random_uniform(&random, -0.2, 0.2), .index = i};
            movable[i] = i > 0;
            volume += 4 * M_PI / 3 * pow(balls[i].radius, 3);
        }
        const double edge = cbrt(volume / (trial % 4 == 3 ? 0.1 : 0.55));
        const Lattice lattice = lattice_of((double[]){edge, 0, 0, 0, edge, 0, 0, 0, edge});
        assert_true(pack_balls(&lattice, count, balls, movable, &random));
        assert_near(dense_norm(3, balls->center), 0, 0);
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; j < i; j++) {
                const Vec3 apart =
                    lattice_wrap(&lattice, vec3_sub(vec3_from(balls[i].center), vec3_from(balls[j].center)));
                assert_between(vec3_norm(apart) / (balls[i].radius + balls[j].radius), 1.01, INFINITY);
            }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_point_force_meets_the_known_backflow_of_its_images),
        cmocka_unit_test(the_sum_meets_its_tolerance),
        cmocka_unit_test(the_near_rules_see_every_image),
        cmocka_unit_test(a_carried_lattice_is_the_same_lattice_with_short_edges),
        cmocka_unit_test(packings_leave_a_gap_at_every_fraction_and_move_no_fixed_ball),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
