/* The dense algebra, and the standard errors that rest on it. */
#include "support.h"

#include <omp.h>

#include "base/dense.h"
#include "base/lapack.h"
#include "optimize/uncertainty.h"

TEST(a_norm_neither_overflows_nor_forgets_a_nan) {
    for (int power = -300; power <= 300; power += 100) {
        const double size = pow(10, power);
        assert_near(dense_norm(2, (double[]){3 * size, -4 * size}) / size, 5, 1e-14);
    }
    assert_true(isnan(dense_norm(3, (double[]){INFINITY, NAN, 1})));
}

TEST(eigenvectors_rebuild_their_matrix_also_with_equal_values) {
    Random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        double *a = random_array(&random, 9), matrix[9], values[3], vectors[9];
        for (size_t k = 3; trial % 2 && k < 9; k++) a[k] = a[k % 3];
        dense_gram(3, 3, a, matrix);
        for (size_t k = 0; k < 3; k++) matrix[4 * k] += trial % 4;
        dense_eigen3(matrix, values, vectors);
        assert_true(values[0] >= values[1] && values[1] >= values[2]);
        for (size_t i = 0; i < 9; i++) {
            double sum = 0;
            for (size_t k = 0; k < 3; k++) sum += values[k] * vectors[3 * k + i / 3] * vectors[3 * k + i % 3];
            assert_near(sum, matrix[i], 1e-13);
        }
        free(a);
    }
}

/* Sets x[size] to the solution of a seeded system, and returns its error. */
static double solve_seeded(size_t size, double *x) {
    Random random = {2};
    SCOPED double *a = random_array(&random, 2 * size * size), *exact = random_array(&random, size),
                  *matrix = SCRATCH(double, size *size);
    dense_gram(size, 2 * size, a, matrix);
    dense_multiply(1, size, size, exact, matrix, x);
    return dense_solve_definite(size, matrix, 1, x) ? largest_difference(size, x, exact) : INFINITY;
}

/* The orders lie on both sides of the change to LAPACK. */
TEST(a_definite_system_is_solved_and_any_other_refused) {
    static const size_t SIZES[] = {2, 9, 32, 33, 150};
    for (size_t k = 0; k < COUNT_OF(SIZES); k++) {
        const size_t size = SIZES[k], bad = 2 * size / 3;
        SCOPED double *x = SCRATCH(double, size), *matrix = SCRATCH(double, size *size);
        assert_below(solve_seeded(size, x), 1e-12);
        for (int kind = 0; kind < 2; kind++) {
            for (size_t i = 0; i < size * size; i++) matrix[i] = i % (size + 1) ? 0 : 4;
            matrix[bad * (size + 1)] = kind ? NAN : -1;
            assert_int_equal(dense_factor(size, matrix), bad);
            assert_near(matrix[(bad - 1) * (size + 1)], 2, 0);
        }
    }
}

TEST(lapack_is_found_and_gives_the_same_bits_inside_threads) {
    enum { SIZE = 200, CALLS = 8 };
    assert_true(lapack_begin("dpotrf_"));
    lapack_end();
    assert_false(lapack_begin("no_such_routine_"));
    double alone[SIZE], inside[CALLS][SIZE];
    const int threads = omp_get_max_threads();
    solve_seeded(SIZE, alone);
    assert_int_equal(omp_get_max_threads(), threads);
#pragma omp parallel for num_threads(4)
    for (size_t i = 0; i < CALLS; i++) solve_seeded(SIZE, inside[i]);
    for (size_t i = 0; i < CALLS; i++) assert_memory_equal(inside[i], alone, sizeof alone);
}

TEST(least_squares_find_a_line_through_scatter_that_cancels) {
    double columns[3][4] = {{1, 1, 1, 1}, {0, 1, 2, 3}, {3 + 1, 5 - 1, 7 - 1, 9 + 1}}, line[2];
    dense_least_squares(2, 4, columns[0], line);
    assert_below(largest_difference(2, line, (double[]){3, 2}), 1e-14);
}

/* A straight line is fitted to two groups of points, of which one is ten times as noisy. */
TEST(standard_errors_match_the_scatter) {
    enum { COUNT = 60, SETS = 400 };
    Random random = {5};
    double jacobian[2][COUNT], scatter[2] = {0}, stated[2] = {0};
    size_t group[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        jacobian[0][i] = 1;
        jacobian[1][i] = (double)i;
        group[i] = i > 2 * COUNT / 3;
    }
    for (int set = 0; set < SETS; set++) {
        double misfit[COUNT], matrix[4], line[2];
        for (size_t i = 0; i < COUNT; i++) misfit[i] = random_uniform(&random, -1, 1) * (group[i] ? 10 : 1);
        dense_gram(2, COUNT, jacobian[0], matrix);
        for (size_t k = 0; k < 2; k++) line[k] = dense_dot(COUNT, jacobian[k], misfit);
        assert_true(dense_solve_definite(2, matrix, 1, line));
        for (size_t k = 0; k < 2; k++) dense_add(COUNT, -line[k], jacobian[k], misfit);
        Uncertainty each[2];
        uncertainty_find(&(LeastSquares){COUNT, 2, 2, misfit, group, jacobian[0]}, each);
        for (size_t k = 0; k < 2; k++) {
            scatter[k] = hypot(scatter[k], line[k]);
            stated[k] = hypot(stated[k], each[k].standard_error);
        }
    }
    for (size_t k = 0; k < 2; k++) assert_between(stated[k] / scatter[k], 0.85, 1.15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_norm_neither_overflows_nor_forgets_a_nan),
        cmocka_unit_test(eigenvectors_rebuild_their_matrix_also_with_equal_values),
        cmocka_unit_test(a_definite_system_is_solved_and_any_other_refused),
        cmocka_unit_test(lapack_is_found_and_gives_the_same_bits_inside_threads),
        cmocka_unit_test(least_squares_find_a_line_through_scatter_that_cancels),
        cmocka_unit_test(standard_errors_match_the_scatter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
