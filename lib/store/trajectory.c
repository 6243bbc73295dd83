#include "store/trajectory.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "base/resources.h"
#include "sphere/legendre.h"

static const double MAX_FILE_BYTES = 1e12;

/* A dataset in memory may grow to this size without a look at what is free. */
static const double UNCHECKED_BYTES = 1e8;

/* One dataset. */
typedef struct {
    const Dataset *dataset;
    bool open;      /* for writing */
    Series *series; /* on file */
    Rows *rows;
    double *values; /* in memory: [capacity][row_size] */
    size_t capacity, row_size;
} Track;

struct Trajectory {
    Reader *reader;
    Writer *writer;
    Axes axes; /* in memory */
    bool keeps;
    size_t count;
    Track *tracks;
};

Trajectory *trajectory_on_file(Reader *reader, Writer *writer) {
    const Trajectory trajectory = {.reader = reader, .writer = writer, .keeps = true};
    return DUPLICATE(Trajectory, &trajectory, 1);
}

Trajectory *trajectory_in_memory(const Axes *axes, bool keeps) {
    const Trajectory trajectory = {.axes = *axes, .keeps = keeps};
    return DUPLICATE(Trajectory, &trajectory, 1);
}

void trajectory_destroy(Trajectory *trajectory) {
    if (!trajectory) return;
    for (size_t i = 0; i < trajectory->count; i++) free(trajectory->tracks[i].values);
    FREE(trajectory->tracks, trajectory);
}

bool trajectory_is_on_file(const Trajectory *trajectory) {
    return trajectory->reader || trajectory->writer;
}

bool trajectory_keeps(const Trajectory *trajectory) {
    return trajectory->keeps;
}

static Track *find_track(const Trajectory *trajectory, const char *path) {
    for (size_t i = 0; i < trajectory->count; i++)
        if (strcmp(trajectory->tracks[i].dataset->path, path) == 0) return &trajectory->tracks[i];
    return NULL;
}

static Track *track_of(Trajectory *trajectory, const char *path) {
    Track *track = find_track(trajectory, path);
    if (track) return track;
    trajectory->tracks = memory_grow(trajectory->tracks, trajectory->count, sizeof *track);
    track = &trajectory->tracks[trajectory->count++];
    *track = (Track){.dataset = schema_find(path)};
    return track;
}

Axes *trajectory_axes(Trajectory *trajectory) {
    return trajectory->writer ? writer_axes(trajectory->writer) : &trajectory->axes;
}

Status trajectory_status(const Trajectory *trajectory) {
    return trajectory->writer ? writer_status(trajectory->writer) : STATUS_OK;
}

double trajectory_open(Trajectory *trajectory, const char *path) {
    if (!trajectory->keeps) return 0;
    Track *track = track_of(trajectory, path);
    track->open = true;
    track->row_size = dataset_row_size(track->dataset, trajectory_axes(trajectory));
    if (trajectory->writer) track->series = writer_series(trajectory->writer, path);
    return (double)dataset_size(track->dataset, trajectory_axes(trajectory)) * sizeof(double);
}

Status trajectory_check_room(const Trajectory *trajectory, double bytes, size_t steps) {
    if (!trajectory->writer) {
        if (bytes == 0 || resources_check_memory(bytes) == STATUS_OK) return STATUS_OK;
        return FAIL(STATUS_BAD_INPUT, "%s; give fdcheck a gradient file, which needs no stored run",
                    failure_message());
    }
    if (bytes > MAX_FILE_BYTES)
        return FAIL(STATUS_BAD_INPUT,
                    "the %zu steps would fill %.3g GB, and the limit for a file is %g GB; take longer steps "
                    "or a lower degree, or run in parts with shgeom --from",
                    steps, bytes / 1e9, MAX_FILE_BYTES / 1e9);
    const Output *output = writer_output(trajectory->writer);
    return output ? output_check_room(output, bytes) : STATUS_OK;
}

void trajectory_put(Trajectory *trajectory, const char *path, size_t row, const double *values) {
    Track *track = find_track(trajectory, path);
    if (!track || !track->open) return;
    if (track->series) {
        series_put(track->series, row, values);
        return;
    }
    const size_t size = track->row_size;
    if (row >= track->capacity) {
        const size_t capacity = row + 1 + row / 2;
        const double bytes = (double)(capacity * size) * sizeof(double);
        if (bytes > UNCHECKED_BYTES && trajectory_check_room(trajectory, bytes, row) != STATUS_OK) {
            report_error("%s", failure_message());
            memory_exhausted(bytes);
        }
        track->capacity = capacity;
        track->values = RESIZE(double, track->values, track->capacity *size);
    }
    memcpy(track->values + row * size, values, size * sizeof *values);
}

void trajectory_put_whole(Trajectory *trajectory, const char *path, const double *values) {
    if (trajectory->writer) {
        writer_put(trajectory->writer, path, values);
    } else if (trajectory->keeps) {
        Track *track = track_of(trajectory, path);
        track->values = DUPLICATE(double, values, dataset_size(track->dataset, &trajectory->axes));
    }
}

int trajectory_degree(Trajectory *trajectory) {
    return (int)trajectory_axes(trajectory)->length[AXIS_THETA] - 1;
}

void trajectory_widen(Trajectory *trajectory, int degree) {
    const int before = trajectory_degree(trajectory);
    Axes *axes = trajectory_axes(trajectory);
    if (degree <= before) return;
    for (Track *track = trajectory->tracks; track < trajectory->tracks + trajectory->count; track++) {
        if (!dataset_widens(track->dataset)) continue;
        const size_t series = track->row_size / mode_count(before), count = track->capacity * series;
        track->row_size = series * mode_count(degree);
        double *wider = SCRATCH_ROWS(double, count, mode_count(degree));
        modes_copy(count, before, track->values, degree, wider);
        free(track->values);
        track->values = wider;
    }
    axes_set_degree(axes, degree);
    if (trajectory->writer) writer_widen(trajectory->writer, mode_count(degree));
}

const char *trajectory_name(const Trajectory *trajectory) {
    return trajectory->reader ? reader_name(trajectory->reader) : "the run in memory";
}

size_t trajectory_stored(const Trajectory *trajectory, Axis axis) {
    return (trajectory->reader ? reader_axes(trajectory->reader) : &trajectory->axes)->length[axis];
}

bool trajectory_has(const Trajectory *trajectory, const char *path) {
    return trajectory->reader ? reader_has(trajectory->reader, path) : find_track(trajectory, path) != NULL;
}

Status trajectory_get(Trajectory *trajectory, const char *path, size_t row, const double **values) {
    Track *track = track_of(trajectory, path);
    if (!trajectory->reader) {
        *values = track->values + row * track->row_size;
        return STATUS_OK;
    }
    if (!track->rows) TRY(reader_rows(trajectory->reader, path, &track->rows));
    return rows_get(track->rows, row, values);
}

Status trajectory_get_whole(Trajectory *trajectory, const char *path, double **values) {
    if (trajectory->reader) return reader_get_new(trajectory->reader, path, values);
    const Track *track = track_of(trajectory, path);
    *values = DUPLICATE(double, track->values, dataset_size(track->dataset, &trajectory->axes));
    return STATUS_OK;
}
