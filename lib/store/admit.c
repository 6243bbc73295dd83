/* Whether a tool may use a file, and what to tell the user if not. */

#include "base/memory.h"
#include "base/report.h"
#include "case/doubts.h"
#include "case/text.h"
#include "store/datafile.h"

const char *file_kind_name(FileKind kind) {
    static const char *const names[] = {"design",  "flow",     "forward", "partial",
                                        "adjoint", "gradient", "result",  "check"};
    return names[kind];
}

static const char *source_of(const DataFile *file) {
    return file->reader ? reader_name(file->reader) : file->spec.file;
}

static const char *solver_of(const DataFile *file) {
    return problem_is_unsteady(&file->setup.problem) ? "evolve-forward" : "stokes-solve";
}

static Status check_bounds(const DataFile *file) {
    const Design *design = &file->design;
    for (size_t i = 0; i < design->count; i++) {
        if (design->control[i] >= design->lower[i] && design->control[i] <= design->upper[i]) continue;
        SCOPED char *name = design_control_name(design, i);
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the control %s is %.15g, outside its bounds %g to %g; correct /control/value",
                    source_of(file), name, design->control[i], design->lower[i], design->upper[i]);
    }
    return STATUS_OK;
}

Status datafile_take_design(DataFile *file) {
    TRY(check_bounds(file));
    TRY(failure_at(design_check(&file->design), source_of(file)));
    if (!file->reader || file->change) {
        case_warn(&file->spec, &file->setup, &file->design);
        design_warn(&file->design);
    }
    if (!file->change || file->descent.history.rows == 0) return STATUS_OK;
    if (file->descent.state == DESCENT_RUNNING) {
        if (file->only_controls_changed) return STATUS_OK; /* a trial of the user's own */
        return FAIL(STATUS_BAD_INPUT,
                    "%s contradicts the optimisation under way in %s; run shgeom again to start a new one",
                    file->change, source_of(file));
    }
    report_note("after %s the history in %s no longer applies, and is left out", file->change,
                source_of(file));
    descent_release(&file->descent);
    return STATUS_OK;
}

Status datafile_take_results(const DataFile *file) {
    if (!file->change) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s contradicts the results in %s; run %s again with that change",
                file->change, source_of(file), solver_of(file));
}

Status datafile_too_early(const DataFile *file, FileKind needed) {
    const bool unsteady = problem_is_unsteady(&file->setup.problem);
    if (file->kind == FILE_PARTIAL) {
        SCOPED char *reason = NULL;
        TRY(reader_label(file->reader, "/forward", "reason", &reason));
        const bool resumable = reader_has(file->reader, "/forward/state");
        return FAIL(STATUS_BAD_INPUT, "%s is a partial run (%s); %s", source_of(file), reason,
                    resumable ? "finish it with evolve-forward --resume"
                              : "run evolve-forward to the end first");
    }
    const char *chain[] = {solver_of(file), unsteady ? "evolve-adjoint" : "stokes-solve --adjoint",
                           "gradient"};
    const size_t last = needed == FILE_GRADIENT ? 2 : needed == FILE_ADJOINT ? 1 : 0;
    size_t first = file->kind == FILE_ADJOINT                            ? 2
                   : file->kind == (unsteady ? FILE_FORWARD : FILE_FLOW) ? 1
                                                                         : 0;
    if (first > last) first = 0;
    failure_record("%s is at stage '%s', and this needs '%s'; run %s", source_of(file),
                   file_kind_name(file->kind), file_kind_name(needed), chain[first]);
    while (++first <= last) failure_record("%s | %s", failure_message(), chain[first]);
    return FAIL(STATUS_BAD_INPUT, "%s first", failure_message());
}

Status datafile_require_controls(const DataFile *file) {
    if (file->design.count > 0) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: the case has no controls; set control = yes in a [flow.NAME], or optimize.vary%s, and "
                "run shgeom again",
                source_of(file),
                problem_is_unsteady(&file->setup.problem) ? ""
                                                          : " or control = spheroid or shape in [optimize]");
}
