#include "base/memory.h"
#include "run/work.h"

static bool quick;

static const Option options[] = {
    {"quick", 0, false, OPTION_FLAG, &quick, NULL,
     "only bound the error, and never solve again to measure it"},
};

static Status run(Job *job) {
    TRY(job_begin(job));
    TRY(work_gradient(&job->file, quick, job_writer(job)));
    return job_save(job, FILE_GRADIENT);
}

int main(int argc, char **argv) {
    static const Tool tool = {
        .usage =
            {"gradient", "form the gradient of the cost from the adjoint", "IN",
             "Reads the output of evolve-adjoint or of stokes-solve --adjoint, and writes /gradient/value, "
             "with one "
             "number for each control. A static case also gets /gradient/shape, the derivative by normal "
             "displacement, whatever its controls. It estimates the gradient's error, and where that is in "
             "doubt measures it on another grid.\n"
             "Without IN it reads standard input.",
             "gradient adjoint.h5 | drop-info --table gradient", options, COUNT_OF(options)},
        .run = run};
    return tool_main(&tool, argc, argv);
}
