/* The work of evolve-adjoint. */
#include "base/ranks.h"
#include "base/report.h"
#include "model/cost.h"
#include "run/backward.h"
#include "run/work.h"

static Status prepare(DataFile *file, Writer *writer) {
    const Problem *problem = &file->setup.problem;
    if (!problem_is_unsteady(problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the case has no [time] section, so its adjoint comes from stokes-solve | "
                    "stokes-solve --adjoint",
                    reader_name(file->reader));
    if (file->kind != FILE_FORWARD) return datafile_too_early(file, FILE_FORWARD);
    TRY(datafile_take_results(file));
    TRY(datafile_take_design(file));
    TRY(datafile_carry(file, "/forward", writer));
    TRY(datafile_carry(file, "/cost", writer));
    if (!cost_has_adjoint(problem))
        report_note("no term in [cost] depends on the drops, so the sensitivities are zero");
    return STATUS_OK;
}

Status work_adjoint(DataFile *file, Writer *writer) {
    TRY(ranks_agree(prepare(file, writer)));
    Trajectory *trajectory = trajectory_on_file(file->reader, writer);
    const Status status = backward_run(&file->setup.problem, trajectory);
    trajectory_destroy(trajectory);
    return status;
}
