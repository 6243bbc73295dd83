#include "view/state.h"

#include <string.h>

#include "base/memory.h"
#include "base/report.h"

Status warn_if_unfinished(Reader *reader) {
    SCOPED char *reason = NULL;
    if (!reader_has_label(reader, "/forward", "reason")) return STATUS_OK;
    TRY(reader_label(reader, "/forward", "reason", &reason));
    report_warning("%s is a partial run that %s, so its last state is not that of the end time: %s",
                   reader_name(reader), reader_has(reader, "/forward/state") ? "was stopped" : "broke down",
                   reason);
    return STATUS_OK;
}

void note_if_first_state(const DataFile *file) {
    const Problem *problem = &file->setup.problem;
    if (problem_is_unsteady(problem) && datafile_times(file) == 0 && file->kind != FILE_DESIGN)
        report_note("%s holds no run, so this is the first state, at t = %g; evolve-forward gives the last",
                    reader_name(file->reader), problem->time.start);
}

void note_time_of_flow(const DataFile *file) {
    const Problem *problem = &file->setup.problem;
    if (!problem_is_unsteady(problem) || (file->kind == FILE_DESIGN && !strstr(file->history, " --from ")))
        return;
    report_note("this is the flow at the start, t = %g, with the design's drops and the amplitudes of that "
                "time%s",
                problem->time.start,
                datafile_times(file) > 0 ? "; shgeom --from takes the last drops of the run" : "");
}
