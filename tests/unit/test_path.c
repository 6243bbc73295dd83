#include "cost/path.h"
#include "support.h"

static double horner(size_t count, const double *coefficients, double time) {
    return count == 0 ? 0 : coefficients[0] + time * horner(count - 1, coefficients + 1, time);
}

TEST(reproduces_polynomials_up_to_cubics_on_uneven_samples) {
    enum { MOST = 9 };
    Random random = {1};
    for (size_t count = 1; count <= MOST; count++) {
        const size_t terms = count < 4 ? count : 4;
        double *coefficients = random_array(&random, 12), time[MOST], points[3 * MOST], point[3];
        for (size_t i = 0; i < count; i++) {
            time[i] = ((double)i + random_uniform(&random, -0.4, 0.4)) / (double)count;
            for (size_t axis = 0; axis < 3; axis++)
                points[3 * i + axis] = horner(terms, coefficients + 4 * axis, time[i]);
        }
        Path *path = path_create(count, time, points);
        for (int trial = 0; trial < 20; trial++) {
            const double at = random_uniform(&random, -0.1, 1.1);
            path_at(path, at, point);
            for (size_t axis = 0; axis < 3; axis++)
                assert_near(point[axis], horner(terms, coefficients + 4 * axis, at), 1e-12);
        }
        path_destroy(path);
        free(coefficients);
    }
}

static double exponential_error(size_t intervals) {
    double *time = NEW(double, intervals + 1), *points = NEW(double, 3 * (intervals + 1)), error = 0;
    for (size_t i = 0; i <= intervals; i++) {
        time[i] = (double)i / (double)intervals;
        points[3 * i] = exp(time[i]);
    }
    Path *path = path_create(intervals + 1, time, points);
    for (int i = 0; i <= 1000; i++) {
        double point[3];
        path_at(path, i / 1000.0, point);
        error = fmax(error, fabs(point[0] - exp(i / 1000.0)));
    }
    path_destroy(path);
    free(time);
    free(points);
    return error;
}

TEST(is_of_fourth_order_up_to_the_ends) {
    assert_near(log2(exponential_error(32) / exponential_error(64)), 4, 0.1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reproduces_polynomials_up_to_cubics_on_uneven_samples),
        cmocka_unit_test(is_of_fourth_order_up_to_the_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
