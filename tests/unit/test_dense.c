/* The dense algebra, and the standard errors that rest on it. */
#include "support.h"

#include "base/dense.h"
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

TEST(a_definite_system_is_solved_and_any_other_refused) {
    enum { SIZE = 37, COLUMNS = 60 };
    Random random = {2};
    double *a = random_array(&random, (size_t)SIZE * COLUMNS), *x = random_array(&random, SIZE),
           matrix[SIZE * SIZE], rhs[SIZE];
    dense_gram(SIZE, COLUMNS, a, matrix);
    dense_multiply(1, SIZE, SIZE, x, matrix, rhs);
    assert_true(dense_solve_definite(SIZE, matrix, 1, rhs));
    assert_below(largest_difference(SIZE, rhs, x), 1e-12);
    assert_false(dense_solve_definite(2, (double[]){1, 2, 2, 1}, 1, rhs));
    free(x);
    free(a);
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
        cmocka_unit_test(standard_errors_match_the_scatter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
