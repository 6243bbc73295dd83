/* One rank, and launchers that cannot be served. tests/tools/mpi.bats covers several ranks. */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/ranks.h"
#include "base/report.h"
#include "support.h"

TEST(one_rank_keeps_its_own_numbers_and_status) {
    assert_ok(ranks_start(NULL, NULL));
    assert_int_equal(ranks_count(), 1);
    double value = 0.1;
    ranks_sum(&value, 1);
    ranks_broadcast(&value, sizeof value);
    assert_near(value, 0.1, 0);
    assert_ok(ranks_agree(STATUS_OK));
    assert_fails(ranks_agree(FAIL(STATUS_BREAKDOWN, "drops touch")), STATUS_BREAKDOWN, "drops touch");
    ranks_finish();
}

TEST(what_a_slurm_task_starts_is_a_plain_run) {
    setenv("SLURM_PROCID", "0", 1);
    setenv("SLURM_STEP_NUM_TASKS", "4", 1);
    assert_ok(ranks_start(NULL, NULL));
    setenv("PMI_SIZE", "4", 1);
    setenv("SLURM_TASK_PID", "1", 1);
    assert_ok(ranks_start(NULL, NULL));
    unsetenv("SLURM_TASK_PID");
    assert_fails(ranks_start(NULL, NULL), STATUS_BAD_INPUT, "4 ranks");
    unsetenv("PMI_SIZE");
    unsetenv("SLURM_STEP_NUM_TASKS");
}

TEST(an_abort_prints_one_line_and_gives_its_status) {
    int ends[2], status = 0;
    assert_int_equal(pipe(ends), 0);
    const pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        ranks_abort(STATUS_BREAKDOWN, report_error, "no room");
    }
    close(ends[1]);
    assert_int_equal(waitpid(child, &status, 0), child);
    char text[64] = "";
    assert_true(read(ends[0], text, sizeof text - 1) > 0);
    close(ends[0]);
    assert_string_equal(text, "dropwise: no room\n");
    assert_int_equal(WEXITSTATUS(status), STATUS_BREAKDOWN);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_rank_keeps_its_own_numbers_and_status),
        cmocka_unit_test(what_a_slurm_task_starts_is_a_plain_run),
        cmocka_unit_test(an_abort_prints_one_line_and_gives_its_status),
    };
    return cmocka_run_group_tests_name("ranks", tests, NULL, NULL);
}
