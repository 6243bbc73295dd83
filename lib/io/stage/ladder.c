/* The work of fdcheck. */
#include <stdlib.h>

#include "base/report.h"
#include "evolve/footprint.h"
#include "evolve/forward.h"
#include "io/resources.h"
#include "io/stage/work.h"

static void print_ladder(const Ladder *ladder, FILE *table) {
    fprintf(table, "# %-10s %13s %13s %13s %13s\n", "step", "forward_error", "forward_order", "central_error",
            "central_order");
    for (size_t i = 0; i < ladder->rungs; i++)
        fprintf(table, "%-12.6g %13.4e %13.2f %13.4e %13.2f\n", ladder->step[i], ladder->forward_error[i],
                ladder->forward_order[i], ladder->central_error[i], ladder->central_order[i]);
}

static void put_ladder(const Ladder *ladder, double tolerance, Writer *writer) {
    writer_axes(writer)->length[AXIS_RUNG] = ladder->rungs;
    writer_axes(writer)->length[AXIS_DIRECTION] = ladder->directions;
    writer_put(writer, "/check/step", ladder->step);
    writer_put(writer, "/check/forward_error", ladder->forward_error);
    writer_put(writer, "/check/forward_order", ladder->forward_order);
    writer_put(writer, "/check/central_error", ladder->central_error);
    writer_put(writer, "/check/central_order", ladder->central_order);
    writer_put(writer, "/check/adjoint", ladder->adjoint);
    writer_put(writer, "/check/forward", ladder->forward);
    writer_put(writer, "/check/central", ladder->central);
    writer_put_scalar(writer, "/check/best_error", ladder->best_error);
    writer_put_scalar(writer, "/check/tolerance", tolerance);
}

/* The check keeps its forward run in memory. */
static Status check_memory(const Design *design) {
    const Problem *problem = design->problem;
    if (!problem_is_unsteady(problem)) return STATUS_OK;
    Timeline timeline;
    TRY(timeline_create(problem, design->modes, &timeline));
    const double records = (double)timeline.steps * (double)record_size(problem) * sizeof(double);
    timeline_release(&timeline);
    if (resources_check_memory(problem_memory(problem) + records) == STATUS_OK) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s; or give fdcheck a gradient file, which needs no stored run",
                failure_message());
}

/* Leaves both NULL unless the file holds the gradient of this design. */
static Status load_gradient(const Stage *stage, double **gradient, double **shape) {
    if (stage->kind != STAGE_GRADIENT) return STATUS_OK;
    if (stage->change) {
        report_note("after %s the stored gradient no longer applies; computing it again", stage->change);
        return STATUS_OK;
    }
    report_note("checking the gradient stored in %s", reader_name(stage->reader));
    TRY(reader_get_new(stage->reader, "/gradient/value", gradient));
    return stage->design.kind == CONTROL_SHAPE ? reader_get_new(stage->reader, "/gradient/shape", shape)
                                               : STATUS_OK;
}

Status work_check(Stage *stage, const CheckOptions *options, FILE *table, Writer *writer) {
    TRY(stage_require_controls(stage));
    /* A check leads to no further step, so a setting may differ from the optimisation's. */
    descent_release(&stage->descent);

    TRY(stage_take_design(stage));
    double *gradient = NULL, *shape = NULL;
    Ladder ladder = {0};
    Status status = load_gradient(stage, &gradient, &shape);
    if (status == STATUS_OK && !gradient) status = check_memory(&stage->design);
    if (status == STATUS_OK) status = check_gradient(&stage->design, options, gradient, shape, &ladder);
    if (status <= STATUS_CHECK_FAILED && table) {
        print_ladder(&ladder, table);
        fprintf(table, "# %s: the best central error over %zu direction%s is %.2e, and the tolerance %g\n",
                status == STATUS_OK ? "passed" : "FAILED", ladder.directions,
                ladder.directions == 1 ? "" : "s", ladder.best_error, options->tolerance);
    }
    if (status <= STATUS_CHECK_FAILED && writer) put_ladder(&ladder, options->tolerance, writer);
    ladder_release(&ladder);
    free(shape);
    free(gradient);
    return status;
}
