/* The work of bbstep: tells the optimiser how a trial went, and the user what came of it. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/report.h"
#include "io/stage/work.h"

static bool broke_down(const Stage *stage) {
    return stage->kind == STAGE_PARTIAL && !reader_has(stage->reader, "/forward/state");
}

static double best_cost(const Descent *descent) {
    return descent->history.cost[descent->history.rows - 1];
}

/* Leaves the cost alone if the trial broke down. */
static Status judge(const Stage *stage, StageKind needed, double *cost, bool *accepted) {
    TRY(stage_require_controls(stage));
    if (!broke_down(stage) && !reader_has(stage->reader, "/cost")) return stage_too_early(stage, needed);
    TRY(stage_take_results(stage));
    if (!broke_down(stage)) TRY(reader_get(stage->reader, "/cost/value", cost));
    *accepted = !broke_down(stage) && descent_accepts(&stage->descent, *cost);
    return STATUS_OK;
}

Status work_judge(const Stage *stage, bool *accepted) {
    double cost = 0;
    return judge(stage, problem_is_unsteady(&stage->setup.problem) ? STAGE_FORWARD : STAGE_FLOW, &cost,
                 accepted);
}

static Status reject_trial(Stage *stage, const char *why) {
    Descent *descent = &stage->descent;
    const size_t trial = descent->trials;
    if (descent->history.rows == 0)
        return FAIL(broke_down(stage) ? STATUS_BREAKDOWN : STATUS_BAD_INPUT,
                    "%s: the first design %s, and there is no earlier one to go back to; change the case",
                    reader_name(stage->reader), why);
    TRY(descent_reject(descent, &stage->setup.optimize, &stage->design));
    report_note("trial %zu %s%s", trial, why, descent->state == DESCENT_RUNNING ? "; halving the step" : "");
    return STATUS_OK;
}

static Status accept_trial(Stage *stage, double cost) {
    /* A result goes on from the gradient that it kept, should its limits have been raised. */
    if (stage->kind != STAGE_GRADIENT && stage->kind != STAGE_RESULT)
        return stage_too_early(stage, STAGE_GRADIENT);
    double *gradient = NULL;
    const Status status = reader_get_new(
        stage->reader, stage->kind == STAGE_RESULT ? "/optimizer/gradient" : "/gradient/value", &gradient);
    const History *history = &stage->descent.history;
    const size_t row = history->rows;
    if (status == STATUS_OK)
        descent_accept(&stage->descent, &stage->setup.optimize, &stage->design, cost, gradient);
    free(gradient);
    if (history->rows > row)
        report_note("iteration %3zu  cost %.6e  gradient %.3e  step %.3e", row, history->cost[row],
                    history->gradient_norm[row], history->step[row]);
    return status;
}

static Status settle_trial(Stage *stage, bool reject) {
    if (reject) {
        TRY(stage_require_controls(stage));
        if (!stage->only_controls_changed) TRY(stage_take_results(stage));
        return reject_trial(stage, "is rejected");
    }
    double cost = 0;
    bool accepted = false;
    TRY(judge(stage, STAGE_GRADIENT, &cost, &accepted));
    if (accepted) return accept_trial(stage, cost);
    if (broke_down(stage)) return reject_trial(stage, "broke down");
    char why[128];
    snprintf(why, sizeof why, "costs %.6e, against %.6e before", cost,
             stage->descent.history.rows ? best_cost(&stage->descent) : cost);
    return reject_trial(stage, why);
}

static void report_stop(const Stage *stage) {
    enum { FEW_CONTROLS = 12 };
    static const char *const reasons[] = {
        [DESCENT_COST_TOLERANCE] = "converged: the cost is below cost_tolerance",
        [DESCENT_GRADIENT_TOLERANCE] = "converged: the gradient is below gradient_tolerance",
        [DESCENT_ITERATION_LIMIT] = "stopped at the limit of iterations (raise optimize.iterations to go on)",
        [DESCENT_LINE_SEARCH_FAILED] =
            "stopped: the line search failed to lower the cost; fdcheck tells if the gradient is accurate"};
    const History *history = &stage->descent.history;
    report_note("%s", reasons[stage->descent.state]);
    report_note("best cost %.6e at iteration %zu, from %.6e", best_cost(&stage->descent), history->rows - 1,
                history->cost[0]);
    for (size_t i = 0; stage->design.count <= FEW_CONTROLS && i < stage->design.count; i++) {
        char *name = setup_control_name(&stage->setup, i);
        report_note("  %s = %.10g", name, stage->design.control[i]);
        free(name);
    }
}

Status work_step(Stage *stage, bool reject, Writer *writer, StageKind *next) {
    TRY(settle_trial(stage, reject));

    *next = stage->descent.state == DESCENT_RUNNING ? STAGE_DESIGN : STAGE_RESULT;
    if (*next == STAGE_DESIGN) return STATUS_OK;
    writer_put_scalar(writer, "/cost/value", best_cost(&stage->descent));
    report_stop(stage);
    return STATUS_OK;
}
