#include "base/memory.h"
#include "base/report.h"
#include "run/work.h"

static bool check, reject;

static const Option options[] = {
    {"check", 0, true, OPTION_FLAG, &check, NULL,
     "write nothing; exit with 0 if the trial needs its gradient, and with 1 if its cost rules it out"},
    {"reject", 0, false, OPTION_FLAG, &reject, NULL,
     "reject the trial, whatever its stage, and halve the step"},
};

static Status judge(Job *job) {
    if (reject || job->output)
        return FAIL(STATUS_BAD_INPUT, "--check writes nothing, so it takes neither --reject nor -o");
    bool accepted = false;
    TRY(job_load(job));
    TRY(work_judge(&job->file, &accepted));
    report_detail("the trial would be %s", accepted ? "accepted" : "rejected");
    return accepted ? STATUS_OK : FAIL(STATUS_CHECK_FAILED, "%s", "");
}

static Status run(Job *job) {
    if (check) return judge(job);
    FileKind next = FILE_DESIGN;
    TRY(job_begin(job));
    TRY(work_step(&job->file, reject, job_writer(job), &next));
    return job_save(job, next);
}

int main(int argc, char **argv) {
    static const Tool tool = {.usage = {"bbstep", "take one step of the optimiser", "IN",
                                        "Reads a gradient file and writes the next design, with /history, by "
                                        "the Barzilai-Borwein rule or by "
                                        "L-BFGS. A trial that raised the cost or broke down needs no "
                                        "gradient: given its flow, forward or "
                                        "partial file, bbstep halves the step.\n"
                                        "When a stopping rule holds it writes the best design at stage "
                                        "'result', and the attribute 'stop' says "
                                        "why. A result goes on if optimize.iterations is raised.\n"
                                        "Without IN it reads standard input.",
                                        "evolve-forward 0.h5 | evolve-adjoint | gradient | bbstep -o 1.h5\n"
                                        "bbstep --check forward.h5 || bbstep forward.h5 -o halved.h5\n"
                                        "bbstep result.h5 -s optimize.iterations=80 -o next.h5",
                                        options, COUNT_OF(options)},
                              .run = run};
    return tool_main(&tool, argc, argv);
}
