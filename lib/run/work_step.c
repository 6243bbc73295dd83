/* The work of bbstep: tells the optimiser how a trial went, and the user what came of it. */
#include <math.h>

#include "base/memory.h"
#include "base/report.h"
#include "model/cost.h"
#include "run/fit_report.h"
#include "run/gradient_error.h"
#include "run/work.h"

static bool broke_down(const DataFile *file) {
    return file->kind == FILE_PARTIAL && !reader_has(file->reader, "/forward/state");
}

/* Leaves the cost alone if the trial broke down. */
static Status judge(const DataFile *file, FileKind needed, double *cost, bool *accepted) {
    TRY(datafile_require_controls(file));
    if (!broke_down(file) && !reader_has(file->reader, "/cost")) return datafile_too_early(file, needed);
    TRY(datafile_take_results(file));
    if (!broke_down(file)) TRY(reader_get(file->reader, "/cost/value", cost));
    *accepted = !broke_down(file) && descent_accepts(&file->descent, *cost);
    return STATUS_OK;
}

Status work_judge(const DataFile *file, bool *accepted) {
    double cost = 0;
    return judge(file, problem_is_unsteady(&file->setup.problem) ? FILE_FORWARD : FILE_FLOW, &cost, accepted);
}

static Status reject_trial(DataFile *file, const char *why, double cost) {
    Descent *descent = &file->descent;
    const size_t trial = descent->trials;
    if (descent->history.rows == 0)
        return FAIL(broke_down(file) ? STATUS_BREAKDOWN : STATUS_BAD_INPUT,
                    "%s: the first design %s, and there is no earlier one to go back to; change the case",
                    reader_name(file->reader), why);
    TRY(descent_reject(descent, &file->setup.optimize, &file->design, cost));
    const bool halves = descent->state == DESCENT_RUNNING && descent->probes == 0;
    report_note("trial %zu %s%s", trial, why, halves ? "; halving the step" : "");
    return STATUS_OK;
}

static Status accept_trial(DataFile *file, double cost) {
    /* A result goes on from the gradient that it kept, should its limits have been raised. */
    if (file->kind != FILE_GRADIENT && file->kind != FILE_RESULT)
        return datafile_too_early(file, FILE_GRADIENT);
    Accuracy accuracy;
    TRY(stored_accuracy(file, &accuracy));
    SCOPED double *gradient = NULL;
    TRY(reader_get_new(file->reader, file->kind == FILE_RESULT ? "/optimizer/gradient" : "/gradient/value",
                       &gradient));
    const History *history = &file->descent.history;
    const size_t row = history->rows;
    descent_accept(&file->descent, &file->setup.optimize, &file->design, cost, gradient, accuracy);
    if (history->rows > row)
        report_note("iteration %3zu  cost %.6e  gradient %.3e  step %.3e", row, history->cost[row],
                    history->gradient_norm[row], history->step[row]);
    return STATUS_OK;
}

static Status settle_trial(DataFile *file, bool reject) {
    if (reject) {
        TRY(datafile_require_controls(file));
        if (!file->only_controls_changed) TRY(datafile_take_results(file));
        return reject_trial(file, "is rejected", NAN);
    }
    double cost = 0;
    bool accepted = false;
    TRY(judge(file, FILE_GRADIENT, &cost, &accepted));
    if (accepted) return accept_trial(file, cost);
    if (broke_down(file)) return reject_trial(file, "broke down", NAN);
    SCOPED char *why = memory_format("costs %.6e, against %.6e before", cost,
                                     file->descent.history.rows ? descent_best_cost(&file->descent) : cost);
    return reject_trial(file, why, cost);
}

static void report_stop(const DataFile *file) {
    enum { FEW_CONTROLS = 12 };
    static const char *const reasons[] = {
        [DESCENT_COST_TOLERANCE] = "converged: the cost is below cost_tolerance",
        [DESCENT_GRADIENT_TOLERANCE] = "converged: the gradient is below gradient_tolerance",
        [DESCENT_ACCURACY] =
            "converged to the error of the solves; a higher surface.degree or tighter tolerance goes further",
        [DESCENT_ITERATION_LIMIT] = "stopped at the limit of iterations (raise optimize.iterations to go on)",
        [DESCENT_LINE_SEARCH_FAILED] =
            "stopped: the line search failed to lower the cost; fdcheck tells if the gradient is accurate"};
    const History *history = &file->descent.history;
    report_note("%s", reasons[file->descent.state]);
    report_note("the error of the best design's solves is about %.1e of the drops' velocities",
                fmax(file->descent.accuracy.error, file->descent.accuracy.noise));
    if (cost_is_empty(&file->setup.problem))
        report_warning("the case has no cost, so nothing was optimised: give a weight in [cost]");
    if (descent_may_have_stalled(&file->descent, &file->design))
        report_warning("the gradient is still steep for this cost, so the descent may have stalled in a "
                       "narrow valley: %s"
                       "bring the weights of the cost closer together, or tighten time.tolerance",
                       file->setup.optimize.method == DESCENT_BB ? "set optimize.method = lbfgs, " : "");
    report_note("best cost %.6e at iteration %zu, from %.6e", descent_best_cost(&file->descent),
                history->rows - 1, history->cost[0]);
    if (file->design.count > FEW_CONTROLS || cost_fit_weight(&file->setup.problem) != 0) return;
    for (size_t i = 0; i < file->design.count; i++) {
        SCOPED char *name = design_control_name(&file->design, i);
        report_note("  %s = %.10g", name, file->design.control[i]);
    }
}

Status work_step(DataFile *file, bool reject, Writer *writer, FileKind *next) {
    TRY(settle_trial(file, reject));

    *next = file->descent.state == DESCENT_RUNNING ? FILE_DESIGN : FILE_RESULT;
    if (*next == FILE_DESIGN && file->descent.probes > 0)
        report_note("the gradient by some controls vanishes, so trial %zu probes them for a saddle",
                    file->descent.trials);
    if (*next == FILE_DESIGN) return STATUS_OK;
    writer_put_scalar(writer, "/cost/value", descent_best_cost(&file->descent));
    report_stop(file);
    if (cost_fit_weight(&file->setup.problem) != 0) fit_report(&file->design, writer);
    return STATUS_OK;
}
