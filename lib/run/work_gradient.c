/* The work of gradient. */
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "run/gradient.h"
#include "run/work.h"

static Status static_gradient(const DataFile *file, Writer *writer, double *gradient) {
    const Problem *problem = &file->setup.problem;
    double *shape_gradient = NULL, *sensitivity = NEW(double, problem_channels(problem));
    Status status = reader_get_new(file->reader, "/adjoint/shape", &shape_gradient);
    if (status == STATUS_OK) status = reader_get(file->reader, "/adjoint/sensitivity", sensitivity);
    if (status == STATUS_OK && problem->parameter_count > 0)
        status = reader_get(file->reader, "/adjoint/parameter_sensitivity",
                            sensitivity + problem->far_field.count);
    if (status == STATUS_OK) {
        design_static_gradient(&file->design, shape_gradient, sensitivity, gradient);
        writer_put(writer, "/gradient/shape", shape_gradient);
    }
    free(sensitivity);
    free(shape_gradient);
    return status;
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

Status work_gradient(DataFile *file, Writer *writer) {
    static const char *const carried[] = {"/flow", "/probe", "/forward", "/cost", "/adjoint"};
    if (file->kind != FILE_ADJOINT && file->kind != FILE_GRADIENT)
        return datafile_too_early(file, FILE_ADJOINT);
    TRY(datafile_take_results(file));
    TRY(datafile_take_design(file));
    for (size_t i = 0; i < COUNT_OF(carried); i++) TRY(datafile_carry(file, carried[i], writer));
    double *gradient = NEW(double, file->design.count);
    const Status status = problem_is_unsteady(&file->setup.problem) ? unsteady_gradient(file, gradient)
                                                                    : static_gradient(file, writer, gradient);
    if (status == STATUS_OK) {
        writer_put(writer, "/gradient/value", gradient);
        report_detail("gradient norm %.6g", dense_norm(file->design.count, gradient));
    }
    free(gradient);
    return status;
}
