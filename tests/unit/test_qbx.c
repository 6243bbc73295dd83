#include "support.h"

#include <omp.h>

#include "base/dense.h"
#include "layer/quadrature.h"
#include "limits.h"
#include "lone_drop.h"

static const QbxOptions PAPER = {{24, 24}, 3, 12, 4}, HIGH = {{8, 16}, 7, 24, 8};
static const Ellipsoid BALL = {{0.1, 0.2, -0.1}, {1.3, 1.3, 1.3}, {0.3, 0.5, -0.2}};
static const Ellipsoid EGG = {{0.1, 0.2, -0.1}, {1.2, 1, 0.85}, {0.3, 0.5, -0.2}};
static const Vec3 FORCE = {0.3, -0.5, 0.8};

static void *rule_create(const Surface *surface, QbxOptions options) {
    return qbx_quadrature.create(surface->sphere,
                                 &(LayerOptions){.quadrature = QUADRATURE_QBX, .qbx = options});
}

/* A new array [3][nodes], for the density q = values[3][nodes]. */
static double *integrate(QbxOptions options, Kernel kernel, const Surface *surface, const double *values) {
    void *rule = rule_create(surface, options);
    double *density = lone_drop_density(surface, values), *result = NEW(double, 3 * surface->sphere->nodes);
    qbx_quadrature.apply(rule, kernel, surface, density, result);
    free(density);
    qbx_quadrature.destroy(rule);
    return result;
}

static Vec3 uniform(Vec3 r __attribute__((unused)), Vec3 n __attribute__((unused))) {
    return FORCE;
}

static Vec3 pressing(Vec3 r __attribute__((unused)), Vec3 n) {
    return n;
}

static Vec3 straining(Vec3 r __attribute__((unused)), Vec3 n) {
    return (Vec3){n.x + n.y, n.x - 2 * n.y, n.z};
}

/* n x grad Y, for Y = xyz of degree 3. */
static Vec3 twisting(Vec3 r __attribute__((unused)), Vec3 n) {
    return vec3_cross(n, (Vec3){n.y * n.z, n.x * n.z, n.x * n.y});
}

static Vec3 mixed(Vec3 r, Vec3 n) {
    return vec3_step((Vec3){r.y, r.x * r.z - 0.3, 1 - r.x}, r.x + r.y * r.y, n);
}

TEST(eigenfunctions_of_a_sphere) {
    const struct {
        SurfaceField *field;
        double eigenvalue[2]; /* of the velocity and the traction */
    } cases[] = {{uniform, {-2 * 1.3 / 3, 0.5}},
                 {pressing, {0, -0.5}},
                 {straining, {-1.3 / 5, 0.1}},
                 {twisting, {-1.3 / 7, 3.0 / 14}}};
    Surface *surface = lone_drop_create(4, &BALL, 0);
    const size_t size = 3 * surface->sphere->nodes;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity <= LAYER_FLUX; kernel.quantity++) {
            double *values = lone_drop_sample(surface, cases[i].field);
            double *coarse = integrate(PAPER, kernel, surface, values),
                   *fine = integrate(HIGH, kernel, surface, values);
            dense_scale(size, cases[i].eigenvalue[kernel.quantity], values);
            assert_below(largest_difference(size, coarse, values),
                         kernel.quantity == LAYER_VALUE ? 1e-5 : 2e-4);
            assert_below(largest_difference(size, fine, values),
                         kernel.quantity == LAYER_VALUE ? 1e-9 : 1e-7);
            free(fine);
            free(coarse);
            free(values);
        }
    lone_drop_destroy(surface);
}

/* The relative error on an ellipsoid, where the spectral quadrature of this degree is good to 1e-8. */
static double egg_error(QbxOptions options, Kernel kernel) {
    Surface *surface = lone_drop_create(14, &EGG, 0);
    const size_t size = 3 * surface->sphere->nodes;
    double *values = lone_drop_sample(surface, mixed), *density = lone_drop_density(surface, values);
    double *found = integrate(options, kernel, surface, values), *exact = NEW(double, size);
    void *spectral = spectral_quadrature.create(surface->sphere, &(LayerOptions){.tolerance = 1e-10});
    spectral_quadrature.apply(spectral, kernel, surface, density, exact);
    spectral_quadrature.destroy(spectral);
    const double error = relative_difference(size, found, exact);
    free(exact);
    free(found);
    free(density);
    free(values);
    lone_drop_destroy(surface);
    return error;
}

TEST(agrees_with_the_spectral_quadrature) {
    assert_below(egg_error(PAPER, KERNEL_VELOCITY), 1e-5);
    assert_below(egg_error(PAPER, KERNEL_TRACTION), 2e-4);
    assert_below(egg_error(HIGH, KERNEL_VELOCITY), 1e-7);
    assert_below(egg_error(HIGH, KERNEL_TRACTION), 1e-6);
}

/* From 10 x 20 elements to twice as many each way. */
static double observed_order(int order, int oversampled_order, int expansion_order, Kernel kernel) {
    return log2(egg_error((QbxOptions){{10, 20}, order, oversampled_order, expansion_order}, kernel) /
                egg_error((QbxOptions){{20, 40}, order, oversampled_order, expansion_order}, kernel));
}

/* The base order P gives h^(P + 2) in the velocity and h^(P + 1) in the traction. The expansion order p gives
 * r^(p + 1); here the radius r falls by 1.7 when h is halved, so p = 2 shows as 2.3 and p = 4 as 3.8. */
TEST(converges_at_the_order_of_the_weakest_part) {
    assert_near(observed_order(1, 16, 5, KERNEL_VELOCITY), 3, 0.3);
    assert_near(observed_order(1, 16, 5, KERNEL_TRACTION), 2, 0.3);
    assert_near(observed_order(2, 16, 5, KERNEL_VELOCITY), 4, 0.3);
    assert_near(observed_order(4, 10, 2, KERNEL_VELOCITY), 2.3, 0.5);
    assert_near(observed_order(3, 12, 4, KERNEL_VELOCITY), 3.8, 0.5);
    assert_near(observed_order(3, 12, 4, KERNEL_TRACTION), 3.8, 0.5);
}

TEST(numbers_do_not_depend_on_threads) {
    Surface *surface = lone_drop_create(6, &EGG, 0.03);
    double *values = lone_drop_sample(surface, mixed), *results[2];
    const int threads = omp_get_max_threads();
    for (size_t i = 0; i < 2; i++) {
        omp_set_num_threads(i ? 3 : 1);
        results[i] = integrate((QbxOptions){{5, 9}, 3, 8, 3}, KERNEL_TRACTION, surface, values);
    }
    omp_set_num_threads(threads);
    assert_memory_equal(results[0], results[1], 3 * surface->sphere->nodes * sizeof(double));
    free(results[0]);
    free(results[1]);
    free(values);
    lone_drop_destroy(surface);
}

/* The density's equation is solvable at every viscosity ratio if the spectrum of K lies in [-1/2, 1/2].
 * Twisting harmonics have the eigenvalue 3 / (4n + 2); the inner side alone gives these ones more than 1/2.
 */
TEST(harmonics_that_the_expansions_miss_stay_inside_the_spectrum) {
    enum { DEGREE = 16 };
    Surface *surface = lone_drop_create(DEGREE, &(Ellipsoid){.axes = {1, 1, 1}}, 0);
    const size_t nodes = surface->sphere->nodes;
    double *values = NEW(double, 3 * nodes);
    for (size_t node = 0; node < nodes; node++) {
        const Vec3 n = vec3_at(surface->normal, nodes, node);
        const double size = pow(hypot(n.x, n.y), DEGREE - 1), angle = (DEGREE - 1) * atan2(n.y, n.x);
        vec3_put(values, nodes, node, vec3_cross(n, (Vec3){size * cos(angle), -size * sin(angle), 0}));
    }
    double *result = integrate((QbxOptions){{6, 12}, 3, 6, 4}, KERNEL_TRACTION, surface, values);
    assert_near(dense_dot(3 * nodes, values, result) / dense_dot(3 * nodes, values, values), 0, 0.2);
    free(result);
    free(values);
    lone_drop_destroy(surface);
}

/* The flow of a uniform density on the ball. */
static Vec3 towed_velocity(Vec3 r, int side) {
    const double a = BALL.axes[0], d = vec3_norm(r), along = vec3_dot(r, FORCE) / (d * d);
    if (side < 0) return vec3_scale(-2 * a / 3, FORCE);
    const Vec3 stokeslet = vec3_step(FORCE, along, r), doublet = vec3_step(FORCE, -3 * along, r);
    return vec3_scale(-a * a / (2 * d), vec3_step(stokeslet, a * a / (3 * d * d), doublet));
}

static void assert_towed_limit(const Limit *limit, Vec3 r, int side) {
    const double step = 1e-4;
    const Vec3 axes[3] = {{step, 0, 0}, {0, step, 0}, {0, 0, step}};
    assert_near(limit->pressure, side > 0 ? -vec3_dot(r, FORCE) / BALL.axes[0] : 0, 1e-6);
    for (size_t k = 0; k < 3; k++) {
        const Vec3 ahead = vec3_add(r, axes[k]), back = vec3_sub(r, axes[k]);
        const Vec3 slope = vec3_sub(towed_velocity(ahead, side), towed_velocity(back, side));
        assert_below(vec3_norm(vec3_step(vec3_at(limit->gradient[0], 3, k), -0.5 / step, slope)), 1e-6);
        for (size_t l = 0; l < 3; l++) {
            const Vec3 bend = vec3_sub(vec3_add(towed_velocity(vec3_add(ahead, axes[l]), side),
                                                towed_velocity(vec3_sub(back, axes[l]), side)),
                                       vec3_add(towed_velocity(vec3_sub(ahead, axes[l]), side),
                                                towed_velocity(vec3_add(back, axes[l]), side)));
            const Vec3 found = {limit->hessian[0][k][l], limit->hessian[1][k][l], limit->hessian[2][k][l]};
            assert_below(vec3_norm(vec3_step(found, -0.25 / (step * step), bend)), 1e-5);
        }
    }
}

/* These limits stand in for QBX's own in test_qbx_sources.c. */
TEST(limits_on_a_towed_sphere) {
    Surface *surface = lone_drop_create(2, &BALL, 0);
    const size_t nodes = surface->sphere->nodes;
    SCOPED double *density = lone_drop_sample(surface, uniform);
    Layer *layer = layer_create(surface->sphere, 1, &(LayerOptions){.tolerance = 1e-14});
    layer_set(layer, surface);
    for (int side = -1; side <= 1; side += 2)
        for (size_t node = 0; node < nodes; node++) {
            const Limit limit = limit_at(layer, surface, density, node, side);
            assert_towed_limit(&limit, vec3_scale(BALL.axes[0], vec3_at(surface->normal, nodes, node)), side);
        }
    layer_destroy(layer);
    lone_drop_destroy(surface);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eigenfunctions_of_a_sphere),
        cmocka_unit_test(agrees_with_the_spectral_quadrature),
        cmocka_unit_test(converges_at_the_order_of_the_weakest_part),
        cmocka_unit_test(numbers_do_not_depend_on_threads),
        cmocka_unit_test(harmonics_that_the_expansions_miss_stay_inside_the_spectrum),
        cmocka_unit_test(limits_on_a_towed_sphere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
