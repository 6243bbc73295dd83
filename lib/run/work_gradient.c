/* The work of gradient. */
#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "model/cost.h"
#include "run/evaluate.h"
#include "run/gradient_error.h"
#include "run/work.h"

static Status static_gradient(const DataFile *file, Writer *writer, double *gradient) {
    const Problem *problem = &file->setup.problem;
    SCOPED double *shape_gradient = NULL, *sensitivity = NEW(double, problem_channels(problem));
    TRY(reader_get_new(file->reader, "/adjoint/shape", &shape_gradient));
    TRY(reader_get(file->reader, "/adjoint/sensitivity", sensitivity));
    if (problem->parameter_count > 0)
        TRY(reader_get(file->reader, "/adjoint/parameter_sensitivity",
                       sensitivity + problem->far_field.count));
    design_static_gradient(&file->design, shape_gradient, sensitivity, gradient);
    writer_put(writer, "/gradient/shape", shape_gradient);
    return STATUS_OK;
}

static Status unsteady_gradient(const DataFile *file, double *gradient) {
    if (file->design.count == 0) {
        report_note("the case has no controls, so the gradient is empty");
        return STATUS_OK;
    }
    Trajectory *trajectory = trajectory_on_file(file->reader, NULL);
    const Status status = gradient_gather(&file->design, trajectory, gradient);
    trajectory_destroy(trajectory);
    return status;
}

Status work_gradient(DataFile *file, bool quick, Writer *writer) {
    static const char *const carried[] = {"/flow", "/probe", "/forward", "/cost", "/adjoint"};
    if (file->kind != FILE_ADJOINT && file->kind != FILE_GRADIENT)
        return datafile_too_early(file, FILE_ADJOINT);
    TRY(datafile_take_results(file));
    TRY(datafile_take_design(file));
    for (size_t i = 0; i < COUNT_OF(carried); i++) TRY(datafile_carry(file, carried[i], writer));
    SCOPED double *gradient = NEW(double, file->design.count);
    TRY(problem_is_unsteady(&file->setup.problem) ? unsteady_gradient(file, gradient)
                                                  : static_gradient(file, writer, gradient));
    writer_put(writer, "/gradient/value", gradient);
    report_detail("gradient norm %.6g", dense_norm(file->design.count, gradient));
    if (file->design.count == 0 || !cost_has_adjoint(&file->setup.problem)) return STATUS_OK;
    /* Once it is under way, a descent sees the error in its own trials. */
    double error = 0;
    TRY(gradient_error(file, gradient, !quick && file->descent.history.rows == 0, &error));
    writer_put_scalar(writer, "/gradient/error_estimate", error);
    return STATUS_OK;
}
