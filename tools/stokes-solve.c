#include "base/memory.h"
#include "run/work.h"
#include "view/state.h"

static bool adjoint;
static const char *probe;

static const Option options[] = {
    {"adjoint", 0, false, OPTION_FLAG, &adjoint, NULL,
     "read this tool's own output for a static case, and add /adjoint"},
    {"probe", 0, false, OPTION_TEXT, &probe, "CSV",
     "add /probe: the velocity and pressure at these points (x, y, z), inside, outside or on the drops"},
};

static Status run(Job *job) {
    if (adjoint && probe)
        return FAIL(STATUS_BAD_INPUT,
                    "--probe belongs to the first solve: stokes-solve --probe CSV | stokes-solve --adjoint");
    TRY(output_check_spares(job->output, probe));
    TRY(job_begin(job));
    if (!adjoint) note_time_of_flow(&job->file);
    TRY(adjoint ? work_static_adjoint(&job->file, job_writer(job))
                : work_flow(&job->file, probe, job_writer(job)));
    return job_save(job, adjoint ? FILE_ADJOINT : FILE_FLOW);
}

int main(int argc, char **argv) {
    static const Tool tool = {
        .usage = {"stokes-solve", "solve for the Stokes flow about fixed drops, or for its adjoint", "IN",
                  "Reads a design, or takes the design from a later file, and writes /flow and /cost. For a "
                  "case with "
                  "[time] it gives the flow at the start, without a cost.\n"
                  "Without IN it reads standard input. Under MPI, name IN and give -o.",
                  "shgeom case.ini | stokes-solve --probe points.csv -o flow.h5\n"
                  "stokes-solve --adjoint flow.h5 | gradient -o gradient.h5",
                  options, COUNT_OF(options)},
        .traits = TOOL_SOLVES | TOOL_PARALLEL,
        .run = run};
    return tool_main(&tool, argc, argv);
}
