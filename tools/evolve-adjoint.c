#include "run/work.h"

static Status run(Job *job) {
    TRY(job_begin(job));
    TRY(work_adjoint(&job->file, job_writer(job)));
    return job_save(job, FILE_ADJOINT);
}

int main(int argc, char **argv) {
    static const Tool tool = {.usage = {"evolve-adjoint", "solve the adjoint equation backwards in time",
                                        "IN",
                                        "Reads the output of evolve-forward and writes /adjoint: the "
                                        "sensitivity of the cost to each flow over "
                                        "time, and the scalar adjoint on the drops. It keeps the time series "
                                        "and the last surfaces of /forward, "
                                        "and drops the surfaces in between.\n"
                                        "Without IN it reads standard input. Under MPI, name IN and give -o.",
                                        "evolve-adjoint forward.h5 | gradient -o gradient.h5", NULL, 0},
                              .traits = TOOL_SOLVES | TOOL_PARALLEL,
                              .run = run};
    return tool_main(&tool, argc, argv);
}
