#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "io/stage/trajectory.h"
#include "io/stage/work.h"

static Status static_gradient(const Stage *stage, Writer *writer, double *gradient) {
    double *shape = NULL, *sensitivity = NULL;
    Status status = reader_get_new(stage->reader, "/adjoint/shape", &shape);
    if (status == STATUS_OK) status = reader_get_new(stage->reader, "/adjoint/sensitivity", &sensitivity);
    if (status == STATUS_OK) {
        design_static_gradient(&stage->design, shape, sensitivity, gradient);
        writer_put(writer, "/gradient/shape", shape);
    }
    free(sensitivity);
    free(shape);
    return status;
}

static Status add_steps(const Stage *stage, const Timeline *timeline, double *gradient) {
    Rows *rows = NULL;

    TRY(reader_rows(stage->reader, "/adjoint/stage_sensitivity", &rows));
    for (size_t step = timeline->steps; step-- > 0;) {
        const double *sensitivity = NULL;
        TRY(rows_get(rows, step, &sensitivity));
        design_add_step_gradient(&stage->design, timeline_time(timeline, step),
                                 timeline_time(timeline, step + 1), sensitivity, gradient);
    }
    return STATUS_OK;
}

static Status unsteady_gradient(const Stage *stage, double *gradient) {
    if (stage->design.count == 0) {
        report_note("the case has no controls, so the gradient is empty");
        return STATUS_OK;
    }
    Timeline timeline;
    Status status = trajectory_load_timeline(stage, &timeline);
    if (status == STATUS_OK) status = add_steps(stage, &timeline, gradient);
    timeline_release(&timeline);
    return status;
}

Status work_gradient(Stage *stage, Writer *writer) {
    static const char *const carried[] = {"/flow", "/probe", "/forward", "/cost", "/adjoint"};
    if (stage->kind != STAGE_ADJOINT && stage->kind != STAGE_GRADIENT)
        return stage_too_early(stage, STAGE_ADJOINT);
    TRY(stage_take_results(stage));
    TRY(stage_take_design(stage));
    for (size_t i = 0; i < COUNT_OF(carried); i++) TRY(stage_carry(stage, carried[i], writer));
    double *gradient = NEW(double, stage->design.count);
    const Status status = problem_is_unsteady(&stage->setup.problem)
                              ? unsteady_gradient(stage, gradient)
                              : static_gradient(stage, writer, gradient);
    if (status == STATUS_OK) {
        writer_put(writer, "/gradient/value", gradient);
        report_detail("gradient norm %.6g", dense_norm(stage->design.count, gradient));
    }
    free(gradient);
    return status;
}
