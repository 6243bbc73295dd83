#include "run/recorder.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/cost.h"

/* A guess at the number of error-controlled steps, which only sets the size of the file's chunks. */
enum { USUAL_STEPS = 64 };

static void keep_surfaces(Recorder *recorder, int degree, const double *modes, const double *fields) {
    free(recorder->last_state);
    recorder->last_layout = layout_of_state(recorder->problem, degree);
    recorder->last_state = state_create(&recorder->last_layout, modes, fields);
}

Recorder recorder_create(const Problem *problem, const double *modes, Trajectory *trajectory) {
    Recorder recorder = {problem, trajectory,
                         .for_adjoint = trajectory_keeps(trajectory) && cost_has_adjoint(problem)};
    keep_surfaces(&recorder, problem->degree, modes, problem->first_fields);
    return recorder;
}

Status recorder_open(const Recorder *recorder, const Timeline *timeline, const Trajectory *earlier) {
    const Problem *problem = recorder->problem;
    Trajectory *trajectory = recorder->trajectory;
    const size_t steps = problem->time.fixed ? timeline->steps : USUAL_STEPS;
    const size_t times =
        problem->time.output > 0 ? (size_t)(problem_duration(problem) / problem->time.output) + 2 : steps + 1;
    trajectory_axes(trajectory)->length[AXIS_TIME] = times;
    trajectory_axes(trajectory)->length[AXIS_STEP] = steps;
    double bytes = snapshot_open(problem, trajectory, earlier);
    if (recorder->for_adjoint) {
        bytes += trajectory_open(trajectory, "/forward/record");
        if (!problem->time.fixed) trajectory_open(trajectory, "/forward/record_time");
        if (problem->resolution.automatic) trajectory_open(trajectory, "/forward/record_degree");
    }
    return problem->time.fixed || problem->time.output > 0
               ? trajectory_check_room(trajectory, bytes, problem->time.fixed ? steps : times)
               : STATUS_OK;
}

static Status copy_series(Trajectory *earlier, int degree, const Dataset *dataset, Trajectory *trajectory) {
    for (size_t row = 0; row < trajectory_stored(earlier, dataset->axes[0]); row++) {
        const double *values = NULL;
        TRY(trajectory_get(earlier, dataset->path, row, &values));
        if (dataset_widens(dataset))
            snapshot_put_modes(trajectory, dataset->path, row, degree, values);
        else
            trajectory_put(trajectory, dataset->path, row, values);
    }
    return STATUS_OK;
}

Status recorder_copy(Recorder *recorder, Trajectory *earlier, size_t steps) {
    const int degree = (int)trajectory_stored(earlier, AXIS_THETA) - 1;
    recorder->rows = trajectory_stored(earlier, AXIS_TIME);
    recorder->records = recorder->problem->time.fixed ? steps : trajectory_stored(earlier, AXIS_STEP);
    const Problem *problem = recorder->problem;
    const size_t size = problem->drops * 2 * mode_count(degree);
    SCOPED double *modes = NULL, *fields = SCRATCH_ROWS(double, problem->field_count, size);
    TRY(trajectory_get_whole(earlier, "/forward/final_modes", &modes));
    for (size_t field = 0; field < problem->field_count; field++) {
        SCOPED double *values = NULL;
        TRY(trajectory_get_whole(earlier, field_path(problem->fields[field], FIELD_LAST), &values));
        memcpy(fields + size * field, values, size * sizeof *values);
    }
    keep_surfaces(recorder, degree, modes, fields);
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)); i++)
        if (dataset_is_in(dataset, "/forward") && dataset_is_series(dataset) &&
            trajectory_has(earlier, dataset->path))
            TRY(copy_series(earlier, degree, dataset, recorder->trajectory));
    return STATUS_OK;
}

void recorder_put_row(Recorder *recorder, const Snapshot *snapshot) {
    snapshot_put(snapshot, recorder->rows++, recorder->trajectory);
    free(recorder->last_state);
    recorder->last_layout = snapshot->march->model.state;
    recorder->last_state = DUPLICATE(double, snapshot->state, recorder->last_layout.size);
}

static void put_record(Recorder *recorder, int degree, double time, const double *record) {
    snapshot_put_modes(recorder->trajectory, "/forward/record", recorder->records, degree, record);
    trajectory_put(recorder->trajectory, "/forward/record_time", recorder->records, &time);
    trajectory_put(recorder->trajectory, "/forward/record_degree", recorder->records, &(double){degree});
    recorder->records++;
}

void recorder_put_step(Recorder *recorder, const March *march, size_t first_sample) {
    const Model *model = &march->model;
    if (!recorder->for_adjoint) return;
    if (!march->adaptive) {
        put_record(recorder, model->record.degree, 0, march->fixed.outputs);
        return;
    }
    SCOPED double *state = SCRATCH(double, model->state.size), *record = SCRATCH(double, model->record.size);
    for (size_t sample = first_sample; sample < adaptive_samples(march->adaptive); sample++) {
        const double time = adaptive_sample(march->adaptive, sample, state, record);
        layout_copy(&model->state, state, &model->record, record);
        put_record(recorder, model->record.degree, time, record);
    }
}

void recorder_close(const Recorder *recorder) {
    trajectory_axes(recorder->trajectory)->length[AXIS_TIME] = recorder->rows;
    trajectory_axes(recorder->trajectory)->length[AXIS_STEP] = recorder->records;
    snapshot_put_final(recorder->problem, &recorder->last_layout, recorder->last_state, recorder->trajectory);
}
