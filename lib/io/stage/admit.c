/* Whether a tool may use a stage, and what to tell the user if not. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/report.h"
#include "io/stage/stage.h"

const char *stage_name(StageKind kind) {
    static const char *const names[] = {"design",  "flow",     "forward", "partial",
                                        "adjoint", "gradient", "result",  "check"};
    return names[kind];
}

static const char *source_of(const Stage *stage) {
    return stage->reader ? reader_name(stage->reader) : stage->spec.file;
}

static const char *solver_of(const Stage *stage) {
    return problem_is_unsteady(&stage->setup.problem) ? "evolve-forward" : "stokes-solve";
}

static Status check_bounds(const Stage *stage) {
    const Design *design = &stage->design;
    for (size_t i = 0; i < design->count; i++) {
        if (design->control[i] >= design->lower[i] && design->control[i] <= design->upper[i]) continue;
        char *name = setup_control_name(&stage->setup, i);
        failure_record("%s: the control %s is %.15g, outside its bounds %g to %g; correct /control/value",
                       source_of(stage), name, design->control[i], design->lower[i], design->upper[i]);
        free(name);
        return STATUS_BAD_INPUT;
    }
    return STATUS_OK;
}

Status stage_take_design(Stage *stage) {
    TRY(check_bounds(stage));
    const Status status = design_check(&stage->design);
    if (status != STATUS_OK) return FAIL(status, "%s: %s", source_of(stage), failure_message());
    if (!stage->change || stage->descent.history.rows == 0) return STATUS_OK;
    if (stage->descent.state == DESCENT_RUNNING) {
        if (stage->only_controls_changed) return STATUS_OK; /* a trial of the user's own */
        return FAIL(STATUS_BAD_INPUT,
                    "%s contradicts the optimisation under way in %s; run shgeom again to start a "
                    "new one",
                    stage->change, source_of(stage));
    }
    report_note("after %s the history in %s no longer applies, and is left out", stage->change,
                source_of(stage));
    descent_release(&stage->descent);

    return STATUS_OK;
}

Status stage_take_results(const Stage *stage) {
    if (!stage->change) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s contradicts the results in %s; run %s again with that change",
                stage->change, source_of(stage), solver_of(stage));
}

Status stage_too_early(const Stage *stage, StageKind needed) {
    const bool unsteady = problem_is_unsteady(&stage->setup.problem);
    if (stage->kind == STAGE_PARTIAL) {
        char *reason = NULL;
        TRY(reader_label(stage->reader, "/forward", "reason", &reason));
        failure_record("%s is a partial run (%s); %s", source_of(stage), reason,
                       reader_has(stage->reader, "/forward/state") ? "finish it with evolve-forward --resume"
                                                                   : "run evolve-forward to the end first");
        free(reason);
        return STATUS_BAD_INPUT;
    }
    const char *chain[] = {solver_of(stage), unsteady ? "evolve-adjoint" : "stokes-solve --adjoint",
                           "gradient"};
    const size_t last = needed == STAGE_GRADIENT ? 2 : needed == STAGE_ADJOINT ? 1 : 0;
    size_t first = stage->kind == STAGE_ADJOINT                             ? 2
                   : stage->kind == (unsteady ? STAGE_FORWARD : STAGE_FLOW) ? 1
                                                                            : 0;
    if (first > last) first = 0;
    failure_record("%s is at stage '%s', and this needs '%s'; run %s", source_of(stage),
                   stage_name(stage->kind), stage_name(needed), chain[first]);
    while (++first <= last) failure_record("%s | %s", failure_message(), chain[first]);
    return FAIL(STATUS_BAD_INPUT, "%s first", failure_message());
}

Status stage_require_controls(const Stage *stage) {
    if (stage->design.count > 0) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: the case has no controls; set control = yes in a [flow.NAME]%s, and run shgeom "
                "again",
                source_of(stage),
                problem_is_unsteady(&stage->setup.problem) ? ""
                                                           : " or control = spheroid or shape in [optimize]");
}
