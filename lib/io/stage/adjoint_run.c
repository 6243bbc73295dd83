/* The run of evolve-adjoint: back over the stored steps, one record at a time. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "evolve/adjoint.h"
#include "io/stage/trajectory.h"
#include "io/stage/work.h"

typedef struct {
    Timeline timeline;
    Adjoint *adjoint; /* NULL when the cost does not depend on the drops */
    Rows *records;
    double *final_modes, *sensitivity;
} Sweep;

static Status prepare(Stage *stage, Writer *writer, Sweep *sweep) {
    const Problem *problem = &stage->setup.problem;
    if (!problem_is_unsteady(problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the case has no [time] section, so its adjoint comes from stokes-solve | "
                    "stokes-solve --adjoint",
                    reader_name(stage->reader));
    if (stage->kind != STAGE_FORWARD) return stage_too_early(stage, STAGE_FORWARD);
    TRY(stage_take_results(stage));
    TRY(stage_take_design(stage));
    TRY(trajectory_load_timeline(stage, &sweep->timeline));
    TRY(stage_carry(stage, "/forward", writer));
    TRY(stage_carry(stage, "/cost", writer));
    writer_axes(writer)->length[AXIS_STEP] = sweep->timeline.steps;
    sweep->sensitivity = NEW(double, MAX_STAGES * problem->far_field.count);
    if (!problem_has_adjoint(problem)) {
        report_note("no term in [cost] depends on the drops, so the sensitivities are zero");
        return STATUS_OK;
    }
    TRY(stage_latest_modes(stage, &sweep->final_modes));
    TRY(reader_rows(stage->reader, "/forward/record", &sweep->records));
    const size_t values = dataset_size(schema_find("/adjoint/scalar_modes"), writer_axes(writer));
    return writer_output(writer) ? output_check_room(writer_output(writer), (double)values * sizeof(double))
                                 : STATUS_OK;
}

static Status take_steps(const Problem *problem, Sweep *sweep, Writer *writer) {
    const Scheme *scheme = scheme_of(problem->time.method);
    Series *times = writer_series(writer, "/adjoint/time"),
           *stage_times = writer_series(writer, "/adjoint/stage_time");

    Series *sensitivities =
        problem->far_field.count ? writer_series(writer, "/adjoint/stage_sensitivity") : NULL;
    Series *fields = sweep->adjoint ? writer_series(writer, "/adjoint/scalar_modes") : NULL;
    const size_t steps = sweep->timeline.steps;
    for (size_t step = steps;;) {
        const double to = timeline_time(&sweep->timeline, step);
        report_progress("step", steps - step, steps);
        series_put(times, step, &to);
        if (fields) series_put(fields, step, adjoint_field(sweep->adjoint));
        if (step-- == 0) return STATUS_OK;

        const double from = timeline_time(&sweep->timeline, step), *record = NULL;
        Status status = writer_status(writer);
        if (status == STATUS_OK && sweep->adjoint) status = rows_get(sweep->records, step, &record);
        TRY(ranks_agree(status));
        if (sweep->adjoint) TRY(adjoint_retreat(sweep->adjoint, step, record, sweep->sensitivity));
        double stage_time[MAX_STAGES];
        for (size_t s = 0; s < scheme->stages; s++) stage_time[s] = from + scheme->offset[s] * (to - from);
        series_put(stage_times, step, stage_time);
        if (sensitivities) series_put(sensitivities, step, sweep->sensitivity);
    }
}

Status work_adjoint(Stage *stage, Writer *writer) {
    const Problem *problem = &stage->setup.problem;
    Sweep sweep = {0};
    Status status = ranks_agree(prepare(stage, writer, &sweep));
    if (status == STATUS_OK && sweep.records)
        sweep.adjoint = adjoint_create(problem, &sweep.timeline, sweep.final_modes);
    if (status == STATUS_OK) status = take_steps(problem, &sweep, writer);
    adjoint_destroy(sweep.adjoint);
    timeline_release(&sweep.timeline);
    free(sweep.final_modes);
    free(sweep.sensitivity);
    return status;
}
