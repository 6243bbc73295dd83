#include "base/memory.h"
#include "run/work.h"

static bool resume;

static const Option options[] = {
    {"resume", 0, true, OPTION_FLAG, &resume, NULL,
     "go on from OUT.partial, if it belongs to this design, or from a partial file given as IN"},
};

static Status run(Job *job) {
    TRY(job_begin(job));
    return work_forward(job, resume);
}

int main(int argc, char **argv) {
    static const Tool tool = {
        .usage =
            {"evolve-forward", "move the drops through time", "IN",
             "Reads a design with [time], or takes the design from a later file, and writes /forward and "
             "/cost.\n"
             "On a breakdown, SIGINT or SIGTERM, the output OUT stays as it was and the finished steps go to "
             "OUT.partial, or to standard output without -o. An interrupted run resumes to the numbers of an "
             "unbroken one, within time.tolerance.\n"
             "Without IN it reads standard input. Under MPI, name IN and give -o.",
             "shgeom case.ini | evolve-forward | drop-info --table shapes\n"
             "evolve-forward design.h5 --resume -o forward.h5",
             options, COUNT_OF(options)},
        .traits = TOOL_SOLVES | TOOL_PARALLEL,
        .run = run};
    return tool_main(&tool, argc, argv);
}
