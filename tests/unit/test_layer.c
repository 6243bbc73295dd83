#include "support.h"

#include "base/dense.h"
#include "layer/layer.h"
#include "shapes.h"

typedef struct {
    Sphere *sphere;
    size_t drops, size;
    Surface *surfaces;
    Layer *layer;
    double *density, *result;
} Bench;

static Bench bench_create(int degree, size_t drops, const Ellipsoid *ellipsoids, double tolerance) {
    Sphere *sphere = sphere_create(degree);
    const size_t size = 3 * sphere->nodes * drops;
    const Bench bench = {sphere,
                         drops,
                         size,
                         ellipsoid_surfaces(sphere, drops, ellipsoids),
                         layer_create(sphere, drops, &(LayerOptions){.tolerance = tolerance}),
                         NEW(double, size),
                         NEW(double, size)};
    layer_set(bench.layer, bench.surfaces);
    return bench;
}

static void bench_release(Bench *bench) {
    layer_destroy(bench->layer);
    surfaces_destroy(bench->surfaces, bench->drops);
    sphere_destroy(bench->sphere);
    free(bench->density);
    free(bench->result);
}

/* The density n moves no fluid, and K n = -n/2, whatever the shapes. Returns the larger error. */
static double normal_density_error(const Bench *bench) {
    const size_t each = bench->size / bench->drops;
    double error = 0;
    for (size_t i = 0; i < bench->size; i++) bench->density[i] = bench->surfaces[i / each].normal[i % each];
    for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity <= LAYER_FLUX; kernel.quantity++) {
        layer_apply(bench->layer, kernel, bench->density, bench->result);
        for (size_t i = 0; i < bench->size; i++) {
            const double miss =
                fabs(bench->result[i] + (kernel.quantity == LAYER_FLUX ? bench->density[i] / 2 : 0));
            if (isnan(miss)) return miss;
            error = fmax(error, miss);
        }
    }
    return error;
}

/* Odd and even degrees take different paths through the symmetries. */
TEST(a_uniform_force_drags_a_sphere_exactly_at_every_degree) {
    for (int degree = 2; degree <= 13; degree++) {
        Bench bench = bench_create(degree, 1, &(Ellipsoid){{1, 2, 3}, {2, 2, 2}, {0.3, 0.2, 0.1}}, 1e-10);
        const size_t nodes = bench.sphere->nodes;
        for (size_t i = 0; i < nodes; i++) vec3_put(bench.density, nodes, i, (Vec3){1, -2, 0.5});
        layer_apply(bench.layer, KERNEL_VELOCITY, bench.density, bench.result);
        for (size_t i = 0; i < bench.size; i++)
            assert_near(bench.result[i], -4 * bench.density[i] / 3, 1e-13);
        layer_apply(bench.layer, KERNEL_TRACTION, bench.density, bench.result);
        for (size_t i = 0; i < bench.size; i++) assert_near(bench.result[i], bench.density[i] / 2, 1e-12);
        bench_release(&bench);
    }
}

TEST(the_self_interaction_converges_spectrally_on_an_ellipsoid) {
    static const double bounds[] = {1e-3, 1e-6, 1e-9};
    for (int i = 0; i < 3; i++) {
        Bench bench = bench_create(8 + 8 * i, 1, &(Ellipsoid){{0}, {1.5, 1, 0.667}, {0.3, 0.4, 0.5}}, 1e-10);
        assert_below(normal_density_error(&bench), bounds[i]);
        bench_release(&bench);
    }
}

TEST(the_order_follows_the_stretch) {
    static const Ellipsoid shapes[] = {
        {.axes = {1, 1, 20}}, {{0}, {8, 1, 1}, {0.3, 0.4, 0.5}}, {.axes = {5, 1, 5}}};
    Sphere *sphere = sphere_create(8);
    for (size_t s = 0; s < COUNT_OF(shapes); s++)
        for (int digits = 3; digits <= 7; digits += 2) {
            const double accuracy = pow(10, -digits);
            Surface *surface = ellipsoid_surfaces(sphere, 1, &shapes[s]);
            Layer *layer = layer_create(sphere, 1, &(LayerOptions){.tolerance = 1e-10, .accuracy = accuracy});
            double residual = NAN;
            layer_set(layer, surface);
            layer_residuals(layer, &(bool){true}, &residual);
            assert_below(residual / surface_radius(surface), accuracy);
            layer_destroy(layer);
            surfaces_destroy(surface, 1);
        }
    sphere_destroy(sphere);
}

TEST(drops_that_nearly_touch_meet_the_tolerance) {
    static const double gaps[] = {3, 0.5, 0.05, 1e-4}, tolerances[] = {1e-4, 1e-10};
    for (size_t g = 0; g < COUNT_OF(gaps); g++)
        for (size_t t = 0; t < COUNT_OF(tolerances); t++) {
            const Ellipsoid pair[2] = {{.axes = {1, 1, 1}},
                                       {.center = {1.4 + gaps[g]}, .axes = {0.4, 0.4, 0.4}}};
            Bench bench = bench_create(8, 2, pair, tolerances[t]);
            assert_below(normal_density_error(&bench), tolerances[t]);
            bench_release(&bench);
        }
}

/* The density n gives the pressure 1 inside and 0 outside. A point on the surface counts as outside. */
TEST(probes_meet_the_tolerance_at_any_distance_on_either_side) {
    enum { COUNT = 120 };
    Random random = {1};
    for (int digits = 3; digits <= 9; digits += 3) {
        const double tolerance = pow(10, -digits);
        const Ellipsoid e = random_ellipsoid(&random, 1);
        Bench bench = bench_create(9, 1, &e, tolerance);
        roughen(bench.surfaces, &random, 0.02);
        layer_set(bench.layer, bench.surfaces);
        const size_t nodes = bench.sphere->nodes;
        double points[3 * COUNT], velocity[3 * COUNT], pressure[COUNT];
        for (size_t i = 0; i < COUNT; i++) {
            const size_t node = (size_t)random_uniform(&random, 0, (double)nodes);
            const double height = (double[]){0, -0.25, 3}[i % 3] * pow(10, -random_uniform(&random, 0, 4));
            vec3_put(points, COUNT, i,
                     vec3_step(vec3_at(bench.surfaces->points, nodes, node), height,
                               vec3_at(bench.surfaces->normal, nodes, node)));
        }
        layer_probe(bench.layer, &STOKES, bench.surfaces->normal, COUNT, points, velocity, pressure);
        for (size_t i = 0; i < COUNT; i++) {
            assert_below(vec3_norm(vec3_at(velocity, COUNT, i)), tolerance);
            assert_near(pressure[i], i % 3 == 1 ? 1 : 0, tolerance);
        }
        bench_release(&bench);
    }
}

/* The integral of a.(G b) equals that of b.(G a). */
TEST(the_single_layer_is_symmetric) {
    Random random = {2};
    Ellipsoid pair[2] = {random_ellipsoid(&random, 0), random_ellipsoid(&random, 0)};
    pair[1].center[1] = 3;
    Bench bench = bench_create(16, 2, pair, 1e-10);
    const size_t nodes = bench.sphere->nodes;
    double *fields = NEW(double, 2 * bench.size), *modes = NEW(double, bench.sphere->modes),
           products[2] = {0};
    for (size_t row = 0; row < 12; row++) {
        for (size_t i = 0; i < mode_count(2); i++) modes[i] = random_uniform(&random, -1, 1);
        sphere_synthesize(bench.sphere, 1, modes, fields + row * nodes);
    }
    for (size_t side = 0; side < 2; side++) {
        layer_apply(bench.layer, KERNEL_VELOCITY, fields + side * bench.size, bench.result);
        for (size_t i = 0; i < bench.size; i++)
            products[side] += bench.surfaces[i / (3 * nodes)].weight[i % nodes] * bench.result[i] *
                              fields[(1 - side) * bench.size + i];
    }
    assert_near(products[0], products[1], 1e-7 * fabs(products[1]));
    free(fields), free(modes);
    bench_release(&bench);
}

/* In any units, and far from the origin. */
TEST(single_precision_keeps_its_bound) {
    Random random = {7};
    for (int trial = 0; trial < 6; trial++) {
        const double size = pow(1e4, trial % 3 - 2), far = 1e4 * size;
        const Ellipsoid pair[] = {{{far, 0, 0}, {size, size, size}, {0}},
                                  {{far, 0, 2.1 * size}, {1.1 * size, size, size}, {0.3, 0, 0}}};
        Bench bench = bench_create(7 + 3 * trial, 2, pair, 1e-4);
        Layer *single = layer_create(bench.sphere, 2, &(LayerOptions){.tolerance = 1e-4, .single = true});
        layer_set(single, bench.surfaces);
        double *density = random_array(&random, bench.size);
        for (size_t i = 0; i < bench.size; i++) density[i] = (density[i] + 1) * pow(1e25, trial % 2 ? 1 : -1);
        for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity <= LAYER_FLUX; kernel.quantity++) {
            layer_apply(bench.layer, kernel, density, bench.result);
            layer_apply(single, kernel, density, bench.density);
            const double norm = dense_norm(bench.size, bench.result);
            dense_add(bench.size, -1, bench.result, bench.density);
            assert_between(dense_norm(bench.size, bench.density) / norm, 1e-9,
                           kernel.quantity == LAYER_VALUE ? SINGLE_VALUE_ERROR : SINGLE_ERROR);
        }
        free(density);
        layer_destroy(single);
        bench_release(&bench);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_uniform_force_drags_a_sphere_exactly_at_every_degree),
        cmocka_unit_test(the_self_interaction_converges_spectrally_on_an_ellipsoid),
        cmocka_unit_test(the_order_follows_the_stretch),
        cmocka_unit_test(drops_that_nearly_touch_meet_the_tolerance),
        cmocka_unit_test(probes_meet_the_tolerance_at_any_distance_on_either_side),
        cmocka_unit_test(the_single_layer_is_symmetric),
        cmocka_unit_test(single_precision_keeps_its_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
