/* The 64-bit-offset format: every netCDF reader takes it, and the library writes it through any path, so
 * it can go to the output's nameless file. */
#include <netcdf.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "view/export.h"
#include "view/frames.h"

enum { MAX_COPIES = 64, UNDEFINED = -1 };

typedef struct {
    const DataFile *file;
    Frames *frames;
    size_t every;
    int id, error; /* the library's first error */
    int dimension[AXIS_COUNT];
    int frame_dimension, frame_time; /* the latter only when the surfaces have times of their own */
    int coordinate[AXIS_COUNT], field[MAX_FIELDS];
    size_t copies;
    struct {
        const Dataset *dataset;
        int variable;
    } copy[MAX_COPIES];
} Export;

static void note(Export *export, int result) {
    if (export->error == NC_NOERR) export->error = result;
}

static void put_text(Export *export, int variable, const char *name, const char *text) {
    note(export, nc_put_att_text(export->id, variable, name, strlen(text), text));
}

static int define(Export *export, const char *name, size_t rank, const int *dimensions, const char *long_name,
                  const char *units) {
    int variable = UNDEFINED;
    note(export, nc_def_var(export->id, name, NC_DOUBLE, (int)rank, dimensions, &variable));
    put_text(export, variable, "long_name", long_name);
    if (units) put_text(export, variable, "units", units);
    return variable;
}

/* In SI, a value whose unit depends on the case names none. */
static const char *unit_in(const Export *export, const char *unit) {
    return export->file->setup.si ? unit : "1";
}

static int dimension_of(Export *export, Axis axis) {
    int *dimension = &export->dimension[axis];
    if (*dimension != UNDEFINED) return *dimension;
    const Axes *axes = reader_axes(export->file->reader);
    note(export, nc_def_dim(export->id, axis_name(axis),
                            axis == AXIS_TIME ? NC_UNLIMITED : axes->length[axis], dimension));
    if (axis != AXIS_TIME)
        export->coordinate[axis] = define(export, axis_name(axis), 1, dimension, axis_long_name(axis),
                                          axis == AXIS_THETA || axis == AXIS_PHI ? "radian" : "1");
    return *dimension;
}

/* The name of a dataset's copy, which the caller frees; NULL for those that the frames show better, or
 * that only the tools need. */
static char *name_of_copy(const DataFile *file, const Dataset *dataset) {
    const char *path = dataset->path, *name = strrchr(path, '/') + 1;
    if (dataset_is_in(dataset, "/case") || dataset_is_in(dataset, "/optimizer") ||
        dataset_is_in(dataset, "/adjoint") || !reader_has(file->reader, path) ||
        dataset_size(dataset, reader_axes(file->reader)) == 0)
        return NULL;
    for (const Axis *axis = dataset->axes; *axis != AXIS_NONE; axis++)
        if (*axis == AXIS_THETA || *axis == AXIS_MODE || *axis == AXIS_BREAK || *axis == AXIS_STATE)
            return NULL;
    if (strcmp(path, "/cost/value") == 0) return memory_format("cost");
    if (strcmp(path, "/forward/cost") == 0) return memory_format("running_cost");
    if (dataset_is_in(dataset, "/geometry"))
        return datafile_times(file) > 0 ? NULL : memory_format("%s", name);
    if (dataset_is_in(dataset, "/forward") || dataset_is_in(dataset, "/flow"))
        return memory_format("%s", name);
    return memory_format("%.*s_%s", (int)(name - path) - 2, path + 1, name);
}

static void define_copies(Export *export) {
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)) && export->copies < MAX_COPIES; i++) {
        SCOPED char *name = name_of_copy(export->file, dataset);
        if (!name) continue;
        int dimensions[MAX_RANK];
        for (size_t k = 0; k < dataset_rank(dataset); k++)
            dimensions[k] = dimension_of(export, dataset->axes[k]);
        export->copy[export->copies].dataset = dataset;
        export->copy[export->copies++].variable = define(export, name, dataset_rank(dataset), dimensions,
                                                         dataset->long_name, unit_in(export, dataset->unit));
    }
}

static void define_fields(Export *export) {
    const Frames *frames = export->frames;
    if (frames->modes) {
        export->frame_dimension = dimension_of(export, AXIS_TIME);
    } else if (frames->times) {
        note(export, nc_def_dim(export->id, "surface_time", frames->count, &export->frame_dimension));
        export->frame_time = define(export, "surface_time", 1, &export->frame_dimension,
                                    "time of the surfaces", unit_in(export, "s"));
    }
    int dimensions[] = {export->frame_dimension, 0, 0, 0, 0};
    for (Axis axis = AXIS_DROP; axis <= AXIS_XYZ; axis++)
        dimensions[1 + axis - AXIS_DROP] = dimension_of(export, axis);
    const size_t skipped = frames->times ? 0 : 1;
    for (size_t i = 0; i < frames->field_count; i++) {
        const Field *field = &frames->fields[i];
        export->field[i] = define(export, field->name, (field->components == 3 ? 5 : 4) - skipped,
                                  dimensions + skipped, field->long_name, unit_in(export, field->unit));
    }
}

static void define_attributes(Export *export) {
    const DataFile *file = export->file;
    put_text(export, NC_GLOBAL, "source", "Dropwise " DROPWISE_VERSION);
    put_text(export, NC_GLOBAL, "comment",
             file->setup.si
                 ? "All quantities are in SI. Those of the costs and the controls depend on the case."
                 : "All quantities are in the units of the case, which names none.");
    put_text(export, NC_GLOBAL, "stage", file_kind_name(file->kind));
    put_text(export, NC_GLOBAL, "history", file->history);
    static const char *const labels[][3] = {{"/geometry", "names", "drop_names"},
                                            {"/control", "names", "control_names"},
                                            {"/forward", "reason", "unfinished"}};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        SCOPED char *text = NULL;
        if (reader_label(file->reader, labels[i][0], labels[i][1], &text) == STATUS_OK)
            put_text(export, NC_GLOBAL, labels[i][2], text);
    }
}

static void put_coordinates(Export *export) {
    const Axes *axes = reader_axes(export->file->reader);
    for (Axis axis = AXIS_DROP; axis < AXIS_COUNT; axis++) {
        const double *known = export->file->axes.coordinates[axis];
        for (size_t i = 0; export->coordinate[axis] != UNDEFINED && i < axes->length[axis]; i++)
            note(export, nc_put_var1_double(export->id, export->coordinate[axis], &i,
                                            &(double){known ? known[i] : (double)i}));
    }
}

static Status put_copy(Export *export, const Dataset *dataset, int variable) {
    const size_t *length = reader_axes(export->file->reader)->length, rank = dataset_rank(dataset);
    const size_t rows = rank > 0 ? length[dataset->axes[0]] : 1,
                 every = dataset->axes[0] == AXIS_TIME ? export->every : 1;
    size_t start[MAX_RANK] = {0}, count[MAX_RANK] = {1};
    for (size_t k = 1; k < rank; k++) count[k] = length[dataset->axes[k]];
    Rows *source = NULL;
    TRY(reader_rows(export->file->reader, dataset->path, &source));
    for (; start[0] < thinned_count(rows, every) && export->error == NC_NOERR; start[0]++) {
        const double *values = NULL;
        TRY(rows_get(source, thinned_row(rows, every, start[0]), &values));
        note(export, nc_put_vara_double(export->id, variable, start, count, values));
    }
    return STATUS_OK;
}

static void put_frame(Export *export, size_t frame) {
    const Frames *frames = export->frames;
    const Axes *axes = &export->file->axes;
    const Dataset *vectors = schema_find("/geometry/points");
    const size_t start[] = {frame, 0, 0, 0, 0}, skipped = frames->times ? 0 : 1;
    const size_t count[] = {1, axes->length[AXIS_DROP], axes->length[AXIS_THETA], axes->length[AXIS_PHI], 3};
    SCOPED double *transposed = SCRATCH(double, dataset_size(vectors, axes));
    for (size_t i = 0; i < frames->field_count; i++) {
        const Field *field = &frames->fields[i];
        if (field->components == 3) dataset_transpose(vectors, axes, true, field->values, transposed);
        note(export, nc_put_vara_double(export->id, export->field[i], start + skipped, count + skipped,
                                        field->components == 3 ? transposed : field->values));
    }
    if (export->frame_time != UNDEFINED)
        note(export, nc_put_var1_double(export->id, export->frame_time, &frame, &frames->time));
}

static Status put_all(Export *export) {
    for (Axis axis = AXIS_NONE; axis < AXIS_COUNT; axis++)
        export->dimension[axis] = export->coordinate[axis] = UNDEFINED;
    note(export, nc_set_fill(export->id, NC_NOFILL, NULL));
    define_copies(export);
    define_fields(export);
    define_attributes(export);
    note(export, nc_enddef(export->id));
    put_coordinates(export);
    for (size_t i = 0; i < export->frames->count && export->error == NC_NOERR; i++) {
        TRY(frames_load(export->frames, i));
        put_frame(export, i);
        report_progress("frame", i + 1, export->frames->count);
    }
    for (size_t i = 0; i < export->copies; i++)
        TRY(put_copy(export, export->copy[i].dataset, export->copy[i].variable));
    return STATUS_OK;
}

static Status write_to(Export *export, Output *output) {
    double values = 0;
    for (size_t i = 0; i < export->frames->field_count; i++)
        values += (double)export->frames->fields[i].components;
    values *=
        (double)(export->frames->count * dataset_size(schema_find("/geometry/weight"), &export->file->axes));
    TRY(output_check_room(output, values * sizeof(double)));
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", output->descriptor);
    Status status = STATUS_OK;
    note(export, nc_create(path, NC_CLOBBER | NC_64BIT_OFFSET, &export->id));
    if (export->error == NC_NOERR) {
        status = put_all(export);
        note(export, nc_sync(export->id));
        note(export, nc_close(export->id));
    }
    TRY(status);
    if (export->error > 0) return output_failure(output, export->error); /* the system's own errors */
    if (export->error < 0)
        return FAIL(STATUS_BAD_INPUT, "%s: netCDF: %s", output->name, nc_strerror(export->error));
    return output_commit(output);
}

Status export_netcdf(const DataFile *file, size_t every, const char *path) {
    SCOPED_BY(frames_release) Frames frames;
    TRY(frames_open(file, every, &frames));
    SCOPED_BY(output_release) Output output = {0};
    TRY(output_open(path, true, &output));
    return write_to(&(Export){file, &frames, every, .frame_time = UNDEFINED}, &output);
}
