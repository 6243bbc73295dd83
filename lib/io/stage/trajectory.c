#include "io/stage/trajectory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { SURFACES, GAP, RECORD = TRAJECTORY_SERIES - 1 };

static const char *const paths[TRAJECTORY_SERIES] = {
    "/forward/surface_modes", "/forward/gap",          "/forward/velocity_modes", "/forward/time",
    "/forward/volume",        "/forward/centroid",     "/forward/moment",         "/forward/drop_velocity",
    "/forward/tail",          "/forward/volume_drift", "/forward/cost",           "/forward/iterations",
    "/forward/record"};

static size_t modes_size(const Stage *stage) {
    return stage->setup.problem.drops * 3 * stage->design.sphere->modes;
}

static void put_timeline(const Timeline *timeline, Writer *writer) {
    double *steps = NEW(double, timeline->breaks);
    for (size_t i = 0; i < timeline->breaks; i++) steps[i] = (double)timeline->break_step[i];
    writer_axes(writer)->length[AXIS_BREAK] = timeline->breaks;
    writer_put(writer, "/forward/break_time", timeline->break_time);
    writer_put(writer, "/forward/break_step", steps);
    free(steps);
}

Status trajectory_begin(const Stage *stage, const Timeline *timeline, Writer *writer,
                        Trajectory *trajectory) {
    const Problem *problem = &stage->setup.problem;
    *trajectory =
        (Trajectory){stage, writer, .last_modes = DUPLICATE(double, stage->design.modes, modes_size(stage))};
    Axes *axes = writer_axes(writer);
    axes->length[AXIS_TIME] = timeline->steps + 1;
    axes->length[AXIS_STEP] = timeline->steps;

    put_timeline(timeline, writer);
    double bytes = 0;
    for (size_t i = 0; i < TRAJECTORY_SERIES; i++) {
        if ((i == GAP && problem->drops == 1) || (i == RECORD && !problem_has_adjoint(problem))) continue;
        trajectory->series[i] = writer_series(writer, paths[i]);
        bytes += (double)dataset_size(schema_find(paths[i]), axes) * sizeof(double);
    }
    if (bytes > MAX_FILE_BYTES)
        return FAIL(STATUS_BAD_INPUT,
                    "the %zu steps would fill %.3g GB, and the limit for a file is %g GB; take "
                    "longer steps or a lower degree, or run in parts with shgeom --from",
                    timeline->steps, bytes / 1e9, MAX_FILE_BYTES / 1e9);
    return writer_output(writer) ? output_check_room(writer_output(writer), bytes) : STATUS_OK;
}

void trajectory_release(Trajectory *trajectory) {
    free(trajectory->last_modes);
}

static void add_rows(Trajectory *trajectory, const double *const rows[RECORD]) {
    for (size_t i = 0; i < RECORD; i++)
        if (trajectory->series[i]) series_put(trajectory->series[i], trajectory->times, rows[i]);
    memcpy(trajectory->last_modes, rows[SURFACES], modes_size(trajectory->stage) * sizeof(double));
    trajectory->times++;
}

void trajectory_add(Trajectory *trajectory, const Snapshot *snapshot) {
    const double iterations = (double)snapshot->iterations;
    add_rows(trajectory, (const double *const[RECORD]){
                             snapshot->modes, &snapshot->gap, snapshot->velocity, &snapshot->time,
                             snapshot->volume, snapshot->centroid, snapshot->moment, snapshot->drop_velocity,
                             snapshot->tail, snapshot->volume_drift, &snapshot->cost, &iterations});
}

void trajectory_add_record(Trajectory *trajectory, const double *record) {
    if (trajectory->series[RECORD]) series_put(trajectory->series[RECORD], trajectory->times - 1, record);
}

Status trajectory_copy(Trajectory *trajectory, Reader *reader) {
    size_t *length = reader_axes(reader)->length;
    length[AXIS_STEP] = length[AXIS_TIME];

    Rows *sources[TRAJECTORY_SERIES] = {0};
    for (size_t i = 0; i < TRAJECTORY_SERIES; i++)
        if (i == SURFACES || trajectory->series[i]) TRY(reader_rows(reader, paths[i], &sources[i]));
    for (size_t time = 0; time < length[AXIS_TIME]; time++) {
        const double *rows[TRAJECTORY_SERIES] = {0};
        for (size_t i = 0; i < TRAJECTORY_SERIES; i++)
            if (i == SURFACES || sources[i]) TRY(rows_get(sources[i], time, &rows[i]));
        add_rows(trajectory, rows);
        trajectory_add_record(trajectory, rows[RECORD]);
    }
    return STATUS_OK;
}

void trajectory_end(const Trajectory *trajectory) {
    const Sphere *sphere = trajectory->stage->design.sphere;
    const size_t fields = 3 * trajectory->stage->setup.problem.drops;
    double *points = SCRATCH(double, fields * sphere->nodes);
    sphere_synthesize(sphere, fields, trajectory->last_modes, points);
    writer_put(trajectory->writer, "/forward/final_modes", trajectory->last_modes);
    writer_put(trajectory->writer, "/forward/final_points", points);
    free(points);
}

/* Fills break_step, if both lists rise from 0 and the times finish at `end`. */
static bool take_breaks(Timeline *timeline, const double *steps, double end) {
    const double *times = timeline->break_time;
    if (timeline->breaks < 2 || steps[0] != 0 || times[0] != 0 ||
        fabs(times[timeline->breaks - 1] - end) > 1e-12 * end)
        return false;
    timeline->break_step = NEW(size_t, timeline->breaks);
    for (size_t i = 1; i < timeline->breaks; i++) {
        if (steps[i] < steps[i - 1] + 1 || steps[i] > MAX_STEPS || times[i] <= times[i - 1]) return false;
        timeline->steps = timeline->break_step[i] = (size_t)steps[i];
    }
    return true;
}

Status trajectory_load_timeline(const Stage *stage, Timeline *timeline) {
    const size_t *length = reader_axes(stage->reader)->length;
    *timeline = (Timeline){.breaks = length[AXIS_BREAK]};
    TRY(reader_get_new(stage->reader, "/forward/break_time", &timeline->break_time));
    double *steps = NULL;
    Status status = reader_get_new(stage->reader, "/forward/break_step", &steps);
    if (status == STATUS_OK && (!take_breaks(timeline, steps, stage->setup.problem.time.end) ||
                                (stage->kind == STAGE_PARTIAL ? length[AXIS_TIME] > timeline->steps
                                                              : length[AXIS_TIME] != timeline->steps + 1)))
        status = FAIL(STATUS_BAD_INPUT,
                      "%s: /forward/time has the wrong shape for its break_time and break_step; run "
                      "evolve-forward again",
                      reader_name(stage->reader));
    free(steps);
    return status;
}
