/* The work of fdcheck. */
#include "base/memory.h"
#include "base/report.h"
#include "model/cost.h"
#include "optimize/perturbation.h"
#include "run/evaluate.h"
#include "run/refine.h"
#include "run/work.h"

static void print_ladder(const Ladder *ladder, FILE *table) {
    fprintf(table, "# %-10s %13s %13s %13s %13s\n", "step", "forward_error", "forward_order", "central_error",
            "central_order");
    for (size_t i = 0; i < ladder->step_count; i++)
        fprintf(table, "%-12.6g %13.4e %13.2f %13.4e %13.2f\n", ladder->step[i], ladder->forward_error[i],
                ladder->forward_order[i], ladder->central_error[i], ladder->central_order[i]);
}

static void put_ladder(const Ladder *ladder, double tolerance, Writer *writer) {
    writer_axes(writer)->length[AXIS_RUNG] = ladder->step_count;
    writer_axes(writer)->length[AXIS_DIRECTION] = ladder->directions;
    writer_put(writer, "/check/step", ladder->step);
    writer_put(writer, "/check/forward_error", ladder->forward_error);
    writer_put(writer, "/check/forward_order", ladder->forward_order);
    writer_put(writer, "/check/central_error", ladder->central_error);
    writer_put(writer, "/check/central_order", ladder->central_order);
    writer_put(writer, "/check/scale", ladder->scale);
    writer_put(writer, "/check/adjoint", ladder->adjoint);
    writer_put(writer, "/check/forward", ladder->forward);
    writer_put(writer, "/check/central", ladder->central);
    writer_put_scalar(writer, "/check/best_error", ladder->best_error);
    writer_put_scalar(writer, "/check/tolerance", tolerance);
}

/* Leaves both NULL unless the file holds the gradient of this design. */
static Status load_gradient(const DataFile *file, double **gradient, double **shape_gradient) {
    if (file->kind != FILE_GRADIENT) return STATUS_OK;
    if (file->change) {
        report_note("after %s the stored gradient no longer applies; computing it again", file->change);
        return STATUS_OK;
    }
    report_note("checking the gradient stored in %s", reader_name(file->reader));
    TRY(reader_get_new(file->reader, "/gradient/value", gradient));
    if (!perturbations_have_bumps(&file->design)) return STATUS_OK;
    return reader_get_new(file->reader, "/gradient/shape", shape_gradient);
}

/* A static check keeps to the grid that stokes-solve would choose, and warns as that would. */
static Status settle_grid(DataFile *file, Writer *writer) {
    if (problem_is_unsteady(&file->setup.problem)) return STATUS_OK;
    SCOPED_BY(instant_flow_release) InstantFlow flow = {0};
    SCOPED_BY(estimator_release) Estimator estimator = estimator_create(&file->setup.problem);
    const Status status = refine_and_solve(&file->design, &flow, &estimator, NULL);
    datafile_follow_grid(file, writer);
    return status;
}

Status work_check(DataFile *file, const CheckOptions *options, FILE *table, Writer *writer) {
    TRY(datafile_require_controls(file));
    if (cost_is_empty(&file->setup.problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the case has no cost, so there is nothing to check; give a weight in [cost]",
                    reader_name(file->reader));
    /* A check leads to no further step, so a setting may differ from the optimisation's. */
    descent_release(&file->descent);

    TRY(datafile_take_design(file));
    SCOPED double *gradient = NULL, *shape_gradient = NULL;
    TRY(load_gradient(file, &gradient, &shape_gradient));
    if (!gradient) TRY(settle_grid(file, writer));
    SCOPED_BY(ladder_release) Ladder ladder = {0};
    const Status status =
        check_gradient(&file->design, design_evaluate, options, gradient, shape_gradient, &ladder);
    if (status <= STATUS_CHECK_FAILED && table) {
        print_ladder(&ladder, table);
        fprintf(table, "# %s: the best central error over %zu direction%s is %.2e, and the tolerance %g\n",
                status == STATUS_OK ? "passed" : "FAILED", ladder.directions,
                ladder.directions == 1 ? "" : "s", ladder.best_error, options->tolerance);
    }
    if (status <= STATUS_CHECK_FAILED && writer) put_ladder(&ladder, options->tolerance, writer);
    return status;
}
