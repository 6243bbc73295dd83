#include <omp.h>
#include <string.h>

#include "base/dense.h"
#include "clouds.h"
#include "layer/coupling.h"
#include "layer/fmm/expansion.h"
#include "layer/options.h"
#include "support.h"

static const Kernel kernels[] = {{&STOKES, LAYER_VALUE}, {&STOKES, LAYER_FLUX}, {&STOKES, LAYER_PRESSURE}};

static size_t result_size(const SumLayout *layout, Kernel kernel) {
    return kernel_components(kernel) * layout->targets.groups * layout->targets.size;
}

/* Checks each tolerance against the direct sum, and returns the error at the first. */
static double check_sums(SumLayout layout, Kernel kernel, const double *strength, size_t count,
                         const double *tolerances) {
    double *exact = sum_once(&direct_summation, &layout, kernel, strength), error = NAN;
    while (count-- > 0) {
        layout.tolerance = tolerances[count];
        double *fast = sum_once(&fmm_summation, &layout, kernel, strength);
        error = relative_error(result_size(&layout, kernel), fast, exact);
        assert_below(error, layout.tolerance);
        free(fast);
    }
    free(exact);
    return error;
}

static Points points_in(const Cell *cell, size_t count, Random *random) {
    double *position = random_array(random, 3 * count);
    for (size_t i = 0; i < count; i++)
        vec3_put(position, count, i, vec3_step(cell->center, cell->radius / 2, vec3_at(position, count, i)));
    return (Points){count, count, position, random_array(random, 3 * count)};
}

/* From a source cell up to its parent, across to a target's parent, and down again. */
static void check_translations(Vec3 up, Vec3 across, Vec3 down, Random *random) {
    enum { ORDER = HIGHEST_ORDER, COUNT = 13 };
    const Cell cells[] = {{.center = vec3_scale(-1, up), .radius = 0.5},
                          {.radius = 1},
                          {.center = across, .radius = 1.2},
                          {.center = vec3_add(across, down), .radius = 0.4}};
    const Points sources = points_in(cells, COUNT, random), targets = points_in(cells + 3, COUNT, random);
    const size_t size = expansion_size(VECTOR_POTENTIALS, ORDER);
    double *expansions = NEW(double, 4 * size);
    ISA_CHOOSE(form_multipole)(cells, VECTOR_POTENTIALS, &sources, ORDER, expansions);
    for (Translation step = MULTIPOLE_TO_MULTIPOLE; step <= LOCAL_TO_LOCAL; step++) {
        const Origin origin = {cells + step, expansions + step * size, {ORDER, ORDER, ORDER}};
        ISA_CHOOSE(translate)
        (step, VECTOR_POTENTIALS, 1, &origin, cells + step + 1, expansions + (step + 1) * size);
    }
    for (size_t k = 0; k < COUNT_OF(kernels); k++) {
        double exact[3 * COUNT] = {0}, series[3 * COUNT] = {0};
        kernel_loops(kernels[k], false)->pairs(kernels[k], &sources, &targets, 1e-3, 1, exact);
        evaluate_local(kernels[k], false, cells + 3, ORDER, expansions + 3 * size, &targets, series);
        assert_below(relative_difference(COUNT_OF(exact), series, exact), 1e-13);
    }
    const double *const owned[] = {sources.position, sources.vector, targets.position, targets.vector,
                                   expansions};
    for (size_t i = 0; i < COUNT_OF(owned); i++) free((void *)owned[i]);
}

TEST(translations_keep_the_field_at_the_highest_order) {
    Random random = {1};
    check_translations((Vec3){0.2, -0.3, 0.3}, (Vec3){-2, 1.5, 2.5}, (Vec3){0.4, 0.5, -0.3}, &random);
    check_translations((Vec3){0, 0, 0.5}, (Vec3){0, 0, -3.6}, (Vec3){0, 0, 0.7}, &random);
    check_translations((Vec3){1e-3, 0, 0}, (Vec3){0, 3.6, 0}, (Vec3){0, -1e-3, 0}, &random);
}

TEST(every_arrangement_meets_every_tolerance) {
    static const double tolerances[] = {1e-3, 1e-6, 1e-9};
    for (Arrangement arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        Spheres spheres = spheres_create(arrangement, 20, 6);
        for (size_t k = 0; k < COUNT_OF(kernels); k++) {
            const double *strength = spheres.strength[(arrangement + k) % 2 ? RANDOM_LOAD : FORCE_FREE_LOAD];
            const double error = check_sums(spheres_layout(&spheres, 0), kernels[k], strength, 3, tolerances);
            /* An exact answer would mean that no expansion had been tried. */
            assert_between(error, 1e-13, 1e-3);
        }
        spheres_destroy(&spheres);
    }
}

/* In any units. */
TEST(single_precision_adds_no_more_than_its_bound) {
    for (Arrangement arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        Spheres spheres = spheres_create(arrangement, 20, 6);
        const size_t count = 3 * spheres.count * spheres.size;
        const double length = arrangement % 2 ? 1e-9 : 1e4;
        dense_scale(count, length, spheres.position);
        dense_scale(count, pow(length, 3), spheres.strength[RANDOM_LOAD]);
        SumLayout layout = spheres_layout(&spheres, SINGLE_VALUE_ERROR);
        layout.core *= length;
        for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity <= LAYER_FLUX; kernel.quantity++) {
            SumLayout single = layout;
            single.single_apart = single.single_close = true;
            SCOPED double *exact = sum_once(&fmm_summation, &layout, kernel, spheres.strength[RANDOM_LOAD]),
                          *rounded = sum_once(&fmm_summation, &single, kernel, spheres.strength[RANDOM_LOAD]);
            assert_between(relative_error(count, rounded, exact), 1e-9,
                           kernel.quantity == LAYER_VALUE ? SINGLE_VALUE_ERROR : SINGLE_ERROR);
        }
        spheres_destroy(&spheres);
    }
}

TEST(dilute_drops_with_no_net_force_meet_the_tolerance) {
    Random random = {3};
    for (size_t trial = 0; trial < 12; trial++) {
        Spheres spheres = spheres_create(trial % 3 ? LINE : LATTICE, 3 + trial, 7);
        const double stretch = exp(random_uniform(&random, 0, 5));
        for (size_t i = 0; i < 3 * spheres.count * spheres.size; i++)
            spheres.position[i] = stretch * (spheres.position[i] - spheres.normal[i]) + spheres.normal[i];
        for (size_t k = 0; k < COUNT_OF(kernels); k++)
            check_sums(spheres_layout(&spheres, 0), kernels[k], spheres.strength[FORCE_FREE_LOAD], 1,
                       (const double[]){pow(10, random_uniform(&random, -11, -2))});
        spheres_destroy(&spheres);
    }
}

/* A uniform pressure moves nothing, so the error is measured against the flow of a random load. */
TEST(a_sum_that_cancels_is_as_accurate_as_one_that_does_not) {
    Spheres spheres = spheres_create(LATTICE, 18, 8);
    const size_t size = spheres.size, count = 3 * spheres.count * size;
    double *pressure = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        pressure[i] = spheres.normal[i] * spheres.strength[UNIFORM_LOAD][2 * size + i % size];
    const SumLayout layout = spheres_layout(&spheres, 1e-6);
    double *typical = sum_once(&direct_summation, &layout, KERNEL_VELOCITY, spheres.strength[RANDOM_LOAD]);
    double *exact = sum_once(&direct_summation, &layout, KERNEL_VELOCITY, pressure);
    double *fast = sum_once(&fmm_summation, &layout, KERNEL_VELOCITY, pressure);
    for (size_t i = 0; i < count; i++) fast[i] += typical[i] - exact[i];
    assert_below(relative_error(count, fast, typical), layout.tolerance);
    free(pressure);
    free(typical);
    free(exact);
    free(fast);
    spheres_destroy(&spheres);
}

TEST(large_drops_are_divided_and_still_skip_themselves) {
    Spheres spheres = spheres_create(LINE, 4, 18);
    check_sums(spheres_layout(&spheres, 0), KERNEL_TRACTION, spheres.strength[RANDOM_LOAD], 3,
               (const double[]){1e-2, 1e-7, 1e-14});
    SumLayout alone = spheres_layout(&spheres, 1e-6);
    alone.sources.groups = alone.targets.groups = 1;
    double *sum = sum_once(&fmm_summation, &alone, KERNEL_VELOCITY, spheres.strength[UNIFORM_LOAD]);
    for (size_t i = 0; i < 3 * spheres.size; i++) assert_near(sum[i], 0, 0);
    free(sum);
    spheres_destroy(&spheres);
}

TEST(probes_may_be_among_the_drops_or_far_outside_or_few) {
    static const struct {
        size_t groups, size;
        double offset, spread;
    } cases[] = {{1, 900, 3, 5}, {3, 100, 1e6, 10}, {1, 1, 50, 1}, {1, 3000, 40, 0}, {2, 200, 0, 1e4}};
    Spheres spheres = spheres_create(LATTICE, 8, 8);
    Random random = {2};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        const size_t count = 3 * cases[c].groups * cases[c].size;
        double *position = random_array(&random, count), *normal = random_array(&random, count);
        for (size_t i = 0; i < count; i++) position[i] = cases[c].offset + cases[c].spread * position[i];
        SumLayout layout = spheres_layout(&spheres, 0);
        layout.targets = (Cloud){cases[c].groups, cases[c].size, position, normal};
        layout.skip_own_group = false;
        for (size_t k = 0; k < COUNT_OF(kernels); k++)
            check_sums(layout, kernels[k], spheres.strength[k == 0 ? FORCE_FREE_LOAD : RANDOM_LOAD], 1,
                       (const double[]){1e-7});
        layout.targets.size = 0;
        free(sum_once(&fmm_summation, &layout, KERNEL_VELOCITY, spheres.strength[RANDOM_LOAD]));
        free(position);
        free(normal);
    }
    spheres_destroy(&spheres);
}

TEST(distant_probes_see_one_drop_at_the_corner_of_a_cloud) {
    enum { PROBES = 200 };
    Spheres spheres = spheres_create(LATTICE, 64, 4);
    double *strength = spheres.strength[FORCE_FREE_LOAD];
    memset(strength + 3 * spheres.size, 0, 3 * spheres.size * (spheres.count - 1) * sizeof *strength);
    Random random = {4};
    for (size_t trial = 0; trial < 8; trial++) {
        double *position = random_array(&random, 3 * (size_t)PROBES);
        for (size_t i = 0; i < 3 * (size_t)PROBES; i++) position[i] -= 6 + 3 * (double)trial;
        SumLayout layout = spheres_layout(&spheres, 0);
        layout.targets = (Cloud){1, PROBES, position, NULL};
        layout.skip_own_group = false;
        check_sums(layout, trial % 2 ? (Kernel){&STOKES, LAYER_PRESSURE} : KERNEL_VELOCITY, strength, 2,
                   (const double[]){1e-4, 1e-9});
        free(position);
    }
    spheres_destroy(&spheres);
}

TEST(pairs_within_the_core_are_summed_as_the_direct_sum_does) {
    Spheres spheres = spheres_create(LINE, 12, 6);
    SumLayout layout = spheres_layout(&spheres, 0);
    layout.core = 8;
    check_sums(layout, KERNEL_VELOCITY, spheres.strength[UNIFORM_LOAD], 1, (const double[]){1e-4});
    layout.core = 0.1;
    layout.skip_own_group = false;
    check_sums(layout, KERNEL_TRACTION, spheres.strength[RANDOM_LOAD], 1, (const double[]){1e-4});
    spheres_destroy(&spheres);
}

TEST(the_error_depends_on_neither_origin_nor_unit) {
    static const double changes[][2] = {{1e-7, 0}, {1e7, 0}, {1, 1e8}};
    for (size_t c = 0; c < COUNT_OF(changes); c++) {
        Spheres spheres = spheres_create(LINE, 12, 7);
        for (size_t i = 0; i < 3 * spheres.count * spheres.size; i++)
            spheres.position[i] = changes[c][0] * spheres.position[i] + changes[c][1];
        SumLayout layout = spheres_layout(&spheres, 0);
        layout.core *= changes[c][0];
        check_sums(layout, KERNEL_VELOCITY, spheres.strength[RANDOM_LOAD], 1, (const double[]){1e-11});
        spheres_destroy(&spheres);
    }
}

TEST(a_plan_adds_the_same_bits_again_on_any_number_of_threads) {
    Spheres spheres = spheres_create(LATTICE, 70, 4);
    const SumLayout layout = spheres_layout(&spheres, 1e-3);
    const double *strength = spheres.strength[RANDOM_LOAD];
    const size_t count = result_size(&layout, KERNEL_TRACTION);
    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    double *expected = sum_once(&fmm_summation, &layout, KERNEL_TRACTION, strength),
           *sum = NEW(double, count);
    omp_set_num_threads(3);
    void *plan = fmm_summation.plan(&layout);
    fmm_summation.apply(plan, KERNEL_VELOCITY, strength, sum);
    memset(sum, 0, count * sizeof *sum);
    for (int times = 1; times <= 2; times++) {
        fmm_summation.apply(plan, KERNEL_TRACTION, strength, sum);
        for (size_t i = 0; i < count; i++) assert_near(sum[i], times * expected[i], 0);
    }
    omp_set_num_threads(threads);
    fmm_summation.destroy(plan);
    free(sum);
    free(expected);
    spheres_destroy(&spheres);
}

TEST(a_position_that_is_not_finite_spoils_the_sum_but_ends) {
    Spheres spheres = spheres_create(LINE, 8, 6);
    const SumLayout layout = spheres_layout(&spheres, 1e-3);
    static const double spoilers[] = {NAN, INFINITY};
    for (size_t i = 0; i < COUNT_OF(spoilers); i++) {
        spheres.position[0] = spoilers[i];
        double *sum = sum_once(&fmm_summation, &layout, KERNEL_VELOCITY, spheres.strength[RANDOM_LOAD]);
        assert_false(isfinite(sum[3 * spheres.size * 7]));
        free(sum);
    }
    spheres_destroy(&spheres);
}

static SummationKind choice(SummationKind kind, size_t drops, size_t size, size_t probes) {
    const Cloud sources = {drops, size, NULL, NULL}, targets = {1, probes, NULL, NULL};
    return coupling_summation(
        &(SumLayout){sources, probes ? targets : sources, !probes, 0.1, 1e-10, .summation = kind},
        LAYER_FLUX);
}

TEST(the_choice_follows_the_request_or_the_size) {
    assert_int_equal(choice(SUMMATION_FMM, 2, 162, 0), SUMMATION_FMM);
    assert_int_equal(choice(SUMMATION_DIRECT, 1000, 162, 0), SUMMATION_DIRECT);
    assert_int_equal(choice(SUMMATION_AUTO, 2, 162, 0), SUMMATION_DIRECT);
    assert_int_equal(choice(SUMMATION_AUTO, 1000, 162, 0), SUMMATION_FMM);
    assert_int_equal(choice(SUMMATION_AUTO, 1000, 162, 100000), SUMMATION_FMM);
    assert_int_equal(choice(SUMMATION_AUTO, 1000, 162, 10), SUMMATION_DIRECT);
    assert_int_equal(choice(SUMMATION_AUTO, 1, 33282, 0), SUMMATION_DIRECT);
}

TEST(between_the_sizes_each_kernel_gets_its_own_method) {
    Spheres spheres = spheres_create(LATTICE, 6, 8);
    const SumLayout layout = spheres_layout(&spheres, 1e-3);
    for (size_t k = 0; k < COUNT_OF(kernels); k++)
        assert_int_equal(coupling_summation(&layout, kernels[k].quantity),
                         k == 0 ? SUMMATION_FMM : SUMMATION_DIRECT);
    spheres_destroy(&spheres);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(translations_keep_the_field_at_the_highest_order),
        cmocka_unit_test(every_arrangement_meets_every_tolerance),
        cmocka_unit_test(single_precision_adds_no_more_than_its_bound),
        cmocka_unit_test(dilute_drops_with_no_net_force_meet_the_tolerance),
        cmocka_unit_test(a_sum_that_cancels_is_as_accurate_as_one_that_does_not),
        cmocka_unit_test(large_drops_are_divided_and_still_skip_themselves),
        cmocka_unit_test(probes_may_be_among_the_drops_or_far_outside_or_few),
        cmocka_unit_test(distant_probes_see_one_drop_at_the_corner_of_a_cloud),
        cmocka_unit_test(pairs_within_the_core_are_summed_as_the_direct_sum_does),
        cmocka_unit_test(the_error_depends_on_neither_origin_nor_unit),
        cmocka_unit_test(a_plan_adds_the_same_bits_again_on_any_number_of_threads),
        cmocka_unit_test(a_position_that_is_not_finite_spoils_the_sum_but_ends),
        cmocka_unit_test(the_choice_follows_the_request_or_the_size),
        cmocka_unit_test(between_the_sizes_each_kernel_gets_its_own_method),
    };
    return cmocka_run_group_tests_name("fmm", tests, NULL, NULL);
}
