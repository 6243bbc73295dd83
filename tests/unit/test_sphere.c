#include "support.h"

#include "sphere/filter.h"

TEST(gauss_rule_is_exact_to_degree_2n_minus_1) {
    for (size_t count = 1; count <= 130; count += count < 6 ? 1 : 31) {
        double nodes[130], weights[130], sum = 0;
        gauss_legendre(count, nodes, weights);
        for (size_t i = 0; i < count; i++) sum += weights[i] * pow(nodes[i], 2.0 * (double)count - 2);
        assert_near(sum, 2 / (2.0 * (double)count - 1), 1e-14);
    }
}

TEST(harmonics_have_the_stated_normalisation) {
    Recurrence *recurrence = legendre_recurrence(2);
    const double theta = 0.7, phi = 2.1;
    double values[9];
    harmonics_at(2, recurrence, theta, phi, values);
    assert_near(values[0], sqrt(0.25 / M_PI), 1e-15);
    assert_near(values[mode_index(1, 1)], sqrt(0.75 / M_PI) * sin(theta) * cos(phi), 1e-15);
    assert_near(values[mode_index(2, -2)], sqrt(15 / (16 * M_PI)) * pow(sin(theta), 2) * sin(2 * phi), 1e-15);
    free(recurrence);
}

/* The degrees cover both the matrix and the FFTW transform. */
TEST(analysis_undoes_synthesis) {
    static const int degrees[][2] = {{2, 2}, {7, 7}, {16, 16}, {39, 39}, {46, 46}, {9, 47}};
    Random random = {1};
    for (size_t i = 0; i < COUNT_OF(degrees); i++) {
        Sphere *sphere = sphere_create_fine(degrees[i][0], degrees[i][1]);
        double *modes = random_array(&random, 2 * sphere->modes), *back = NEW(double, 2 * sphere->modes);
        double *values = NEW(double, 2 * sphere->nodes), expected = 0;
        sphere_synthesize(sphere, 2, modes, values);
        sphere_analyze(sphere, 2, values, back);
        assert_below(largest_difference(2 * sphere->modes, back, modes), 1e-12);

        harmonics_at(sphere->degree, sphere->recurrence, sphere->theta[1], sphere_phi(sphere, 3), back);
        for (size_t k = 0; k < sphere->modes; k++) expected += back[k] * modes[k];
        assert_near(values[sphere->longitudes + 3], expected, 1e-12);
        free(modes), free(back), free(values);
        sphere_destroy(sphere);
    }
}

TEST(filter_divides_each_degree_and_cuts_orders) {
    Sphere *sphere = sphere_create(6);
    Random random = {2};
    double *modes = random_array(&random, sphere->modes), values[98], filtered[49];
    sphere_synthesize(sphere, 1, modes, values);
    filter_analyze(&(Filter){.alpha = 1e-5, .power = 2, .order = 3}, sphere, 1, values, filtered);
    assert_near(filtered[0], modes[0], 1e-14);
    assert_near(filtered[mode_index(4, -3)], modes[mode_index(4, -3)] / 2.6, 1e-14);
    assert_near(filtered[mode_index(5, 4)], 0, 0);
    free(modes);
    sphere_destroy(sphere);
}

TEST(cross_validation_removes_noise_and_spares_clean_data) {
    Sphere *sphere = sphere_create(24);
    const Filter filter = {.cross_validate = true, .power = 2, .order = -1};
    Random random = {3};
    double *clean = NEW(double, sphere->modes), *found = NEW(double, sphere->modes);
    double *values = NEW(double, sphere->nodes);
    for (size_t k = 0; k < mode_count(3); k++) clean[k] = random_uniform(&random, -1, 1);
    sphere_synthesize(sphere, 1, clean, values);
    filter_analyze(&filter, sphere, 1, values, found);
    assert_below(largest_difference(sphere->modes, found, clean), 1e-13);

    for (size_t i = 0; i < sphere->nodes; i++) values[i] += random_uniform(&random, -0.1, 0.1);
    double noisy = 0, filtered = 0;
    sphere_analyze(sphere, 1, values, found);
    for (size_t k = 0; k < sphere->modes; k++) noisy += pow(found[k] - clean[k], 2);
    filter_analyze(&filter, sphere, 1, values, found);
    for (size_t k = 0; k < sphere->modes; k++) filtered += pow(found[k] - clean[k], 2);
    assert_below(filtered, noisy / 4);
    free(clean), free(found), free(values);
    sphere_destroy(sphere);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gauss_rule_is_exact_to_degree_2n_minus_1),
        cmocka_unit_test(harmonics_have_the_stated_normalisation),
        cmocka_unit_test(analysis_undoes_synthesis),
        cmocka_unit_test(filter_divides_each_degree_and_cuts_orders),
        cmocka_unit_test(cross_validation_removes_noise_and_spares_clean_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
