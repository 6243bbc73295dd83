#include <stdlib.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "evolve/instant.h"
#include "io/stage/work.h"

static Status read_probes(const char *path, Writer *writer, Probes *probes) {
    Table table;
    TRY(table_read_points(path, &table));
    double *points = SCRATCH(double, 3 * table.rows);
    writer_axes(writer)->length[AXIS_POINT] = table.rows;
    dataset_transpose(schema_find("/probe/points"), writer_axes(writer), false, table.values, points);
    *probes = (Probes){table.rows, points, NEW(double, 3 * table.rows), NEW(double, table.rows)};
    table_release(&table);
    return STATUS_OK;
}

static void put_flow(const Problem *problem, const InstantFlow *flow, const Probes *probes, Writer *writer) {
    writer_put(writer, "/flow/velocity", flow->velocity);
    writer_put(writer, "/flow/density", flow->density);
    writer_put(writer, "/flow/drop_velocity", flow->drop_velocity);
    writer_put_scalar(writer, "/flow/iterations", (double)flow->iterations);
    report_detail("%zu GMRES iterations", flow->iterations);
    /* The cost of an unsteady case belongs to the whole run. */
    if (!problem_is_unsteady(problem)) writer_put_scalar(writer, "/cost/value", flow->cost);
    if (probes->count == 0) return;
    writer_put(writer, "/probe/points", probes->points);
    writer_put(writer, "/probe/velocity", probes->velocity);
    writer_put(writer, "/probe/pressure", probes->pressure);
}

Status work_flow(Stage *stage, const char *probe_path, Writer *writer) {
    TRY(stage_take_design(stage));
    const Problem *problem = &stage->setup.problem;
    Probes probes = {0};
    InstantFlow flow = instant_flow_create(problem);
    Status status = ranks_agree(probe_path ? read_probes(probe_path, writer, &probes) : STATUS_OK);
    if (status == STATUS_OK)
        status = instant_solve(problem, stage->design.modes, &flow, probe_path ? &probes : NULL);
    if (status == STATUS_OK) put_flow(problem, &flow, &probes, writer);
    instant_flow_release(&flow);
    free((void *)probes.points);
    free(probes.velocity);
    free(probes.pressure);
    return status;
}

static Status load_flow(Stage *stage, InstantFlow *flow, Writer *writer) {
    if (problem_is_unsteady(&stage->setup.problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the case has [time], so its adjoint comes from evolve-forward | "
                    "evolve-adjoint",
                    reader_name(stage->reader));
    if (!reader_has(stage->reader, "/flow")) return stage_too_early(stage, STAGE_FLOW);
    TRY(stage_take_results(stage));
    TRY(stage_take_design(stage));
    TRY(reader_get(stage->reader, "/flow/velocity", flow->velocity));
    TRY(reader_get(stage->reader, "/flow/density", flow->density));
    TRY(stage_carry(stage, "/flow", writer));
    TRY(stage_carry(stage, "/probe", writer));
    return stage_carry(stage, "/cost", writer);
}

Status work_static_adjoint(Stage *stage, Writer *writer) {
    const Problem *problem = &stage->setup.problem;
    InstantFlow flow = instant_flow_create(problem);
    InstantAdjoint adjoint = instant_adjoint_create(problem);
    Status status = ranks_agree(load_flow(stage, &flow, writer));
    if (status == STATUS_OK) status = instant_solve_adjoint(problem, stage->design.modes, &flow, &adjoint);
    if (status == STATUS_OK) {
        if (!problem_has_adjoint(problem))
            report_note("no term in [cost] depends on the drops, so the sensitivities are zero");
        writer_put(writer, "/adjoint/velocity", adjoint.velocity);
        writer_put(writer, "/adjoint/density", adjoint.density);
        writer_put(writer, "/adjoint/shape", adjoint.shape);
        writer_put(writer, "/adjoint/sensitivity", adjoint.sensitivity);
        writer_put_scalar(writer, "/adjoint/iterations", (double)adjoint.iterations);
        report_detail("%zu GMRES iterations", adjoint.iterations);
    }
    instant_adjoint_release(&adjoint);
    instant_flow_release(&flow);
    return status;
}
