#include "support.h"

#include <stdio.h>
#include <unistd.h>

#include "store/reader.h"
#include "store/writer.h"
#include "view/frames.h"

static char *path;

static int name_file(void **state __attribute__((unused))) {
    const char *folder = getenv("TMPDIR");
    path = memory_format("%s/dropwise-test-%ld.h5", folder ? folder : "/tmp", (long)getpid());
    return 0;
}

static int remove_file(void **state __attribute__((unused))) {
    unlink(path);
    free(path);
    return 0;
}

static void check_series(size_t planned, size_t times, size_t drops, bool falling, Random *random) {
    double *values = random_array(random, times * drops);
    Writer *writer = writer_open(path);
    writer_axes(writer)->length[AXIS_TIME] = planned;
    writer_axes(writer)->length[AXIS_DROP] = drops;
    Series *series = writer_series(writer, "/forward/volume");
    for (size_t i = 0; i < times; i++) {
        const size_t row = falling ? times - 1 - i : i;
        series_put(series, row, values + row * drops);
    }
    assert_ok(writer_commit(writer));
    writer_destroy(writer);

    Reader *reader = NULL;
    Rows *rows = NULL;
    assert_ok(reader_open(path, &reader));
    reader_axes(reader)->length[AXIS_DROP] = drops;
    assert_ok(reader_measure(reader, "/forward/volume", AXIS_TIME, planned));
    assert_int_equal(reader_axes(reader)->length[AXIS_TIME], times);
    assert_ok(reader_rows(reader, "/forward/volume", &rows));
    for (size_t row = times; row-- > 0;) {
        const double *found = NULL;
        assert_ok(rows_get(rows, row, &found));
        assert_memory_equal(found, values + row * drops, drops * sizeof *found);
    }
    reader_destroy(reader);
    free(values);
}

TEST(rows_come_back_whatever_their_size_number_and_order) {
    Random random = {1};
    for (int trial = 0; trial < 12; trial++) {
        const size_t drops = (size_t)exp(random_uniform(&random, 0, 9)), planned = 3 + 20000 / drops;
        check_series(planned, (size_t)random_uniform(&random, 0, (double)planned + 1), drops, trial % 2,
                     &random);
    }
    check_series(5, 0, 2, false, &random);
    check_series(2, 2, 140001, true, &random); /* a row of several chunks */
}

TEST(a_value_that_is_not_finite_is_never_written) {
    unlink(path);
    Writer *writer = writer_open(path);
    writer_axes(writer)->length[AXIS_TIME] = 3;
    series_put(writer_series(writer, "/forward/time"), 0, &(double){INFINITY});
    assert_fails(writer_commit(writer), STATUS_BREAKDOWN, "/forward/time is not finite");
    writer_destroy(writer);
    writer = writer_open(path);
    writer_put_scalar(writer, "/cost/value", NAN);
    assert_fails(writer_commit(writer), STATUS_BREAKDOWN, "/cost/value is not finite");
    writer_destroy(writer);
    assert_int_not_equal(access(path, F_OK), 0);
}

TEST(thinning_keeps_the_first_and_the_last_time_once) {
    for (size_t times = 1; times < 12; times++)
        for (size_t every = 1; every < 14; every++) {
            size_t index = 0;
            for (size_t row = 0; row < times; row++)
                if (row % every == 0 || row == times - 1)
                    assert_int_equal(thinned_row(times, every, index++), row);
            assert_int_equal(thinned_count(times, every), index);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_come_back_whatever_their_size_number_and_order),
        cmocka_unit_test(a_value_that_is_not_finite_is_never_written),
        cmocka_unit_test(thinning_keeps_the_first_and_the_last_time_once),
    };
    return cmocka_run_group_tests(tests, name_file, remove_file);
}
