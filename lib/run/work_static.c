/* The work of stokes-solve. */

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "case/columns.h"
#include "case/csv.h"
#include "model/cost.h"
#include "model/instant.h"
#include "run/refine.h"
#include "run/work.h"

static Status check_probe(const Problem *problem, const double point[3]) {
    double velocity[3] = {0};
    far_field_add_velocity(&problem->far_field, 0, 1, point, velocity);
    if (!dense_is_finite(3, velocity))
        return FAIL(STATUS_BAD_INPUT, "the far field is singular at this probe; move it");
    const Boundary *boundary = domain_excludes(&problem->domain, vec3_from(point), &(BoundaryFoot){0});
    if (boundary)
        return FAIL(STATUS_BAD_INPUT, "the probe lies behind %s, where there is no fluid", boundary->name);
    return STATUS_OK;
}

static Status read_probes(const Setup *setup, const char *path, Writer *writer, Probes *probes) {
    SCOPED_BY(table_release) Table table = {0};
    TRY(csv_read(path, TABLE_POINTS, &table));
    TRY(columns_convert(&table, setup->si));
    for (size_t row = 0; row < table.rows; row++)
        TRY(table_failure(check_probe(&setup->problem, table.values + 3 * row), &table, row));
    double *points = SCRATCH(double, 3 * table.rows);
    writer_axes(writer)->length[AXIS_POINT] = table.rows;
    dataset_transpose(schema_find("/probe/points"), writer_axes(writer), false, table.values, points);
    *probes = (Probes){table.rows, points, NEW(double, 3 * table.rows), NEW(double, table.rows)};
    return STATUS_OK;
}

static void probes_release(Probes *probes) {
    FREE((void *)probes->points, probes->velocity, probes->pressure);
}

/* The model's stresses are over the viscosity, and the file's are not. */
static void scale_density(const Problem *problem, double factor, const InstantFlow *flow) {
    dense_scale(6 * mode_count(problem->degree) * problem->drops, factor, flow->density);
}

static void put_flow(const Problem *problem, const InstantFlow *flow, const Probes *probes, Writer *writer) {
    scale_density(problem, problem->viscosity, flow);
    dense_scale(probes->count, problem->viscosity, probes->pressure);
    writer_put(writer, "/flow/velocity", flow->velocity);
    writer_put(writer, "/flow/density", flow->density);
    writer_put(writer, "/flow/drop_velocity", flow->drop_velocity);
    dense_scale(9 * problem->drops, problem->viscosity, flow->stresslet);
    writer_put(writer, "/flow/stresslet", flow->stresslet);
    for (size_t i = 0; domain_output(&problem->domain, i); i++)
        writer_put(writer, output_path(domain_output(&problem->domain, i), false), flow->outputs[i]);
    writer_put_scalar(writer, "/flow/iterations", (double)flow->iterations);
    report_detail("%zu GMRES iterations", flow->iterations);
    /* The cost of an unsteady case belongs to the whole run. */
    if (!problem_is_unsteady(problem)) writer_put_scalar(writer, "/cost/value", flow->cost);
    if (probes->count == 0) return;
    writer_put(writer, "/probe/points", probes->points);
    writer_put(writer, "/probe/velocity", probes->velocity);
    writer_put(writer, "/probe/pressure", probes->pressure);
}

Status work_flow(DataFile *file, const char *probe_path, Writer *writer) {
    TRY(datafile_take_design(file));
    const Problem *problem = &file->setup.problem;
    SCOPED_BY(probes_release) Probes probes = {0};
    SCOPED_BY(instant_flow_release) InstantFlow flow = {0};
    SCOPED_BY(estimator_release) Estimator estimator = estimator_create(problem);
    TRY(ranks_agree(probe_path ? read_probes(&file->setup, probe_path, writer, &probes) : STATUS_OK));
    TRY(refine_and_solve(&file->design, &flow, &estimator, probe_path ? &probes : NULL));
    datafile_follow_grid(file, writer);
    put_flow(problem, &flow, &probes, writer);
    writer_put(writer, "/flow/error_estimate", estimator.estimate);
    return STATUS_OK;
}

static Status load_flow(DataFile *file, InstantFlow *flow, Writer *writer) {
    if (problem_is_unsteady(&file->setup.problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the case has [time], so its adjoint comes from evolve-forward | evolve-adjoint",
                    reader_name(file->reader));
    if (!reader_has(file->reader, "/flow")) return datafile_too_early(file, FILE_FLOW);
    TRY(datafile_take_results(file));
    TRY(datafile_take_design(file));
    TRY(reader_get(file->reader, "/flow/velocity", flow->velocity));
    TRY(reader_get(file->reader, "/flow/density", flow->density));
    scale_density(&file->setup.problem, 1 / file->setup.problem.viscosity, flow);
    TRY(datafile_carry(file, "/flow", writer));
    TRY(datafile_carry(file, "/probe", writer));
    return datafile_carry(file, "/cost", writer);
}

Status work_static_adjoint(DataFile *file, Writer *writer) {
    const Problem *problem = &file->setup.problem;
    SCOPED_BY(instant_flow_release) InstantFlow flow = instant_flow_create(problem);
    SCOPED_BY(instant_adjoint_release) InstantAdjoint adjoint = instant_adjoint_create(problem);
    SCOPED_BY(estimator_release) Estimator estimator = estimator_create(problem);
    TRY(ranks_agree(load_flow(file, &flow, writer)));
    TRY(instant_solve_adjoint(problem, file->design.modes, &flow, &estimator, &adjoint));
    if (!cost_has_adjoint(problem))
        report_note("no term in [cost] depends on the drops, so the sensitivities are zero");
    estimator_warn(&estimator, "adjoint velocity", 0);
    writer_put(writer, "/adjoint/error_estimate", estimator.estimate);
    writer_put(writer, "/adjoint/velocity", adjoint.velocity);
    writer_put(writer, "/adjoint/density", adjoint.density);
    writer_put(writer, "/adjoint/shape", adjoint.shape_gradient);
    writer_put(writer, "/adjoint/sensitivity", adjoint.sensitivity);
    if (problem->parameter_count > 0)
        writer_put(writer, "/adjoint/parameter_sensitivity", adjoint.sensitivity + problem->far_field.count);
    writer_put_scalar(writer, "/adjoint/iterations", (double)adjoint.iterations);
    report_detail("%zu GMRES iterations", adjoint.iterations);
    return STATUS_OK;
}
