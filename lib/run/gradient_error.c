#include "run/gradient_error.h"

#include "base/memory.h"
#include "base/report.h"
#include "base/resources.h"
#include "run/evaluate.h"
#include "store/axes.h"
#include "store/footprint.h"

/* An error above the first is warned of, and a bound above the second is doubtful. `make bench BENCH=gaps`
 * shows what lies on either side. */
static const double LARGE = 3e-3, DOUBTFUL = 3e-4;

/* A gradient below this part of its natural size counts as zero, as one that symmetry cancels should. */
static const double VANISHING = 1e-5;

Status stored_accuracy(const DataFile *file, Accuracy *accuracy) {
    static const char *const estimates[] = {"/flow/error_estimate", "/forward/error_estimate",
                                            "/forward/step_error", "/adjoint/error_estimate"};
    const Problem *problem = &file->setup.problem;
    const bool controlled = problem_is_unsteady(problem) && !problem->time.fixed;
    *accuracy = (Accuracy){problem->layer.tolerance, controlled ? problem->time.tolerance : 0};
    for (size_t i = 0; i < COUNT_OF(estimates); i++) {
        if (!reader_has(file->reader, estimates[i])) continue;
        Extremes extremes;
        TRY(reader_extremes(file->reader, estimates[i], &extremes));
        accuracy->error = fmax(accuracy->error, extremes.largest);
    }
    return STATUS_OK;
}

/* A coarser grid takes a third of the time, but cannot hold the shapes that a static case's controls make. */
static bool evaluate_elsewhere(const DataFile *file, double *gradient) {
    Problem problem = file->setup.problem;
    SCOPED_BY(design_release) Design design = design_copy(&file->design, &problem);
    const bool unsteady = problem_is_unsteady(&problem);
    const int degree = problem.degree, change = degree < 8 ? 2 : degree / 4;
    if (unsteady && problem.resolution.automatic)
        problem.resolution.accuracy *= 10;
    else
        design_regrid(&design,
                      degree < 4 || (design.moves_surfaces && !unsteady) ? degree + change : degree - change,
                      NULL);
    const Axes axes = problem_axes(&problem, problem.degree);
    const double records = (double)(reader_axes(file->reader)->length[AXIS_STEP] *
                                    dataset_row_size(schema_find("/forward/record"), &axes) * sizeof(double));
    if (resources_check_memory(problem_memory(&problem) + records) != STATUS_OK) return false;
    const Verbosity verbosity = report_set_verbosity(REPORT_QUIET);
    const Status status = design_evaluate(&design, &(double){0}, gradient, NULL);
    report_set_verbosity(verbosity);
    return status == STATUS_OK;
}

Status gradient_error(const DataFile *file, const double *gradient, bool may_solve, double *error) {
    const Design *design = &file->design;
    SCOPED double *scale = NEW(double, design->count), *other = NEW(double, design->count);
    Accuracy accuracy;
    double cost = 0, size = 0;
    TRY(stored_accuracy(file, &accuracy));
    TRY(reader_get(file->reader, "/cost/value", &cost));
    /* The slope that a parabola would have at this cost. A gradient that is smaller has lost digits by
     * cancelling. */
    const double natural = sqrt(2 * fabs(cost) * design_scales(design, scale));
    for (size_t i = 0; i < design->count; i++) size = hypot(size, gradient[i] * scale[i]);
    *error = 0;
    if (size <= VANISHING * natural) return STATUS_OK;
    *error = fmax(accuracy.error, accuracy.noise) * fmax(1, natural / size);
    /* Two coarse grids may agree by chance. At best, the errors of the two flows multiply. */
    const double least = *error * accuracy.error;
    if (*error > DOUBTFUL && least <= LARGE && may_solve && evaluate_elsewhere(file, other)) {
        double difference = 0;
        for (size_t i = 0; i < design->count; i++)
            difference = hypot(difference, (other[i] - gradient[i]) * scale[i]);
        *error = fmax(difference / size, least);
    }
    if (*error > LARGE && file->descent.history.rows == 0)
        report_warning("the gradient has an estimated error of %.2g: %s", *error,
                       design->problem->resolution.automatic ? "lower surface.accuracy"
                                                             : "raise surface.degree");
    return STATUS_OK;
}
