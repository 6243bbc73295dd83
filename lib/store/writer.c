#include "store/writer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "store/additions.h"
#include "store/attribute.h"
#include "store/driver.h"

/* Any dataset that has been created. */
struct Series {
    Writer *writer;
    char *path;
    Dataset declared;
    hid_t id;
    size_t rank, row_size, block_rows;
    hsize_t extent[MAX_RANK];
    double *block;    /* [block_rows][row_size] */
    size_t low, high; /* the rows that wait in the block */
    ScaleUse *use;    /* if it is a scale */
    size_t uses;
    bool generated; /* a scale that no caller asked for */
};

struct Writer {
    Output output;
    Channel channel;
    hid_t file;     /* negative when there is nothing to write to */
    Reader *source; /* of the user's additions, or NULL */
    Axes axes;
    Series **series;
    size_t count;
    Status status;
    char *message;
};

static bool is_active(const Writer *writer) {
    return writer->file >= 0 && writer->status == STATUS_OK;
}

static void keep(Writer *writer, Status status) {
    if (status == STATUS_OK || writer->status != STATUS_OK) return;
    writer->status = status;
    writer->message = memory_format("%s", failure_message());
}

/* A failed write is the cause of whatever the library reports after it. */
static void expect(Writer *writer, bool success, const char *what) {
    if (writer->channel.error)
        keep(writer, output_failure(&writer->output, writer->channel.error));
    else if (!success)
        keep(writer, FAIL(STATUS_BAD_INPUT, "%s: HDF5 could not write %s", writer->output.name, what));
}

Writer *writer_open(const char *path) {
    Writer *writer = NEW(Writer, 1);
    writer->file = H5I_INVALID_HID;
    if (ranks_index() != 0) return writer;
    keep(writer, output_open(path, true, &writer->output));
    if (writer->status != STATUS_OK) return writer;
    writer->channel.descriptor = writer->output.descriptor;
    writer->channel.durable = writer->output.target != NULL;
    writer->file = driver_create(&writer->channel);
    expect(writer, attribute_write(writer->file, "format_version", H5T_NATIVE_INT, 0, &(int){FORMAT_VERSION}),
           "the file");
    return writer;
}

void writer_destroy(Writer *writer) {
    if (!writer) return;
    if (writer->file >= 0) H5Fclose(writer->file);
    output_release(&writer->output);
    for (size_t i = 0; i < writer->count; i++) {
        FREE(writer->series[i]->path, writer->series[i]->block, writer->series[i]->use, writer->series[i]);
    }
    FREE(writer->series, writer->message, writer);
}

Status writer_status(const Writer *writer) {
    if (writer->status != STATUS_OK) return FAIL(writer->status, "%s", writer->message);
    return writer->file >= 0 ? output_check_reader(&writer->output) : STATUS_OK;
}

Axes *writer_axes(Writer *writer) {
    return &writer->axes;
}

Output *writer_output(Writer *writer) {
    return writer->output.name ? &writer->output : NULL;
}

static void create_groups(Writer *writer, const char *path) {
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        SCOPED char *group = memory_format("%.*s", (int)(slash - path), path);
        if (H5Lexists(writer->file, group, H5P_DEFAULT) != 0) continue;
        const hid_t creation = H5Pcreate(H5P_GROUP_CREATE);
        H5Pset_obj_track_times(creation, false);
        /* Links stay in the header: a heap and an index would cost more than a small group's data. */
        H5Pset_link_phase_change(creation, 64, 48);
        H5Gclose(H5Gcreate2(writer->file, group, H5P_DEFAULT, creation, H5P_DEFAULT));
        H5Pclose(creation);
    }
}

static hid_t creation_properties(const Series *series) {
    enum { CHUNK_VALUES = 1 << 17 };
    const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_obj_track_times(creation, false);
    if (series->rank == 0) {
        /* A scalar cannot have a filter, but inside its header it is under the header's checksum. */
        H5Pset_layout(creation, H5D_COMPACT);
        return creation;
    }
    hsize_t chunk[MAX_RANK], size = 1;
    for (size_t k = series->rank; k-- > 1;) {
        const hsize_t length = series->extent[k] ? series->extent[k] : 1, most = CHUNK_VALUES / size;
        const hsize_t pieces = (length + most - 1) / most;
        chunk[k] = (length + pieces - 1) / pieces;
        size *= chunk[k];
    }
    chunk[0] = series->block_rows;
    H5Pset_chunk(creation, (int)series->rank, chunk);
    H5Pset_fletcher32(creation);
    return creation;
}

static Series *create(Writer *writer, const char *path, const Dataset *declared, hid_t type) {
    Series *series = NEW(Series, 1);
    *series = (Series){.writer = writer,
                       .path = memory_format("%s", path),
                       .declared = *declared,
                       .rank = dataset_rank(declared),
                       .row_size = dataset_row_size(declared, &writer->axes),
                       .block_rows = dataset_block_rows(declared, &writer->axes)};
    writer->series = RESIZE(Series *, writer->series, writer->count + 1);
    writer->series[writer->count++] = series;
    if (!is_active(writer)) return series;

    hsize_t limit[MAX_RANK];
    for (size_t k = 0; k < series->rank; k++) {
        const Axis axis = declared->axes[k];
        const bool grows = axis == AXIS_TIME || axis == AXIS_STEP;
        series->extent[k] = grows ? 0 : writer->axes.length[axis];
        limit[k] = series->extent[k] ? series->extent[k] : H5S_UNLIMITED;
    }
    if (writer->axes.modes_may_grow && dataset_widens(declared)) limit[series->rank - 1] = H5S_UNLIMITED;
    create_groups(writer, path);
    const hid_t space = H5Screate_simple((int)series->rank, series->extent, limit);
    const hid_t creation = creation_properties(series);
    series->id = H5Dcreate2(writer->file, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    H5Pclose(creation);
    H5Sclose(space);
    expect(writer, attribute_write_text(series->id, "long_name", declared->long_name), path);
    if (writer->axes.si && declared->unit)
        expect(writer, attribute_write_text(series->id, "units", declared->unit), path);
    return series;
}

Series *writer_series(Writer *writer, const char *path) {
    return create(writer, path, schema_find(path), H5T_IEEE_F64LE);
}

static bool may_write(const Series *series, size_t count, const double *values) {
    if (!(series->declared.traits & DATASET_MAY_BE_INFINITE)) return dense_is_finite(count, values);
    for (size_t i = 0; i < count; i++)
        if (isnan(values[i])) return false;
    return true;
}

static void write_rows(Series *series, size_t first, size_t count, const double *values) {
    Writer *writer = series->writer;
    if (!is_active(writer) || count == 0) return;
    if (!may_write(series, count * series->row_size, values)) {
        keep(writer, FAIL(STATUS_BREAKDOWN,
                          "%s is not finite, so nothing was written; look for very large or "
                          "very small numbers in the case",
                          series->path));
        return;
    }
    if (series->rank > 0 && first + count > series->extent[0]) {
        series->extent[0] = first + count;
        expect(writer, H5Dset_extent(series->id, series->extent) >= 0, series->path);
    }
    if (series->row_size > 0) expect(writer, rows_write(series->id, first, count, values) >= 0, series->path);
}

static double *place_of(const Series *series, size_t row) {
    return series->block + row % series->block_rows * series->row_size;
}

static void flush(Series *series) {
    if (series->high > series->low)
        write_rows(series, series->low, series->high - series->low, place_of(series, series->low));
    series->low = series->high = 0;
}

void series_put(Series *series, size_t row, const double *values) {
    if (!is_active(series->writer)) return;
    if (series->block_rows == 1) {
        write_rows(series, row, 1, values);
        return;
    }
    if (!series->block) series->block = SCRATCH(double, series->block_rows * series->row_size);
    if (row / series->block_rows != series->low / series->block_rows) flush(series);
    if (series->high == 0 || row < series->low) series->low = row;
    if (row >= series->high) series->high = row + 1;
    memcpy(place_of(series, row), values, series->row_size * sizeof *values);
}

void writer_widen(Writer *writer, size_t modes) {
    writer->axes.length[AXIS_MODE] = modes;
    for (size_t i = 0; i < writer->count && is_active(writer); i++) {
        Series *series = writer->series[i];
        if (!dataset_widens(&series->declared)) continue;
        flush(series);
        free(series->block);
        series->block = NULL;
        series->row_size = dataset_row_size(&series->declared, &writer->axes);
        series->extent[series->rank - 1] = modes;
        expect(writer, H5Dset_extent(series->id, series->extent) >= 0, series->path);
    }
}

void writer_put(Writer *writer, const char *path, const double *values) {
    if (!is_active(writer)) return;
    Series *series = writer_series(writer, path);
    SCOPED double *transposed = NULL;
    if (series->declared.traits & DATASET_PLANAR) {
        transposed = SCRATCH(double, dataset_size(&series->declared, &writer->axes));
        dataset_transpose(&series->declared, &writer->axes, true, values, transposed);
    }
    write_rows(series, 0, series->rank ? writer->axes.length[series->declared.axes[0]] : 1,
               transposed ? transposed : values);
}

void writer_put_scalar(Writer *writer, const char *path, double value) {
    writer_put(writer, path, &value);
}

void writer_put_text(Writer *writer, const char *path, const char *text) {
    if (!is_active(writer)) return;
    writer->axes.length[AXIS_TEXT] = 1;
    const hid_t type = string_type(text);
    const Series *series = create(writer, path, schema_find(path), type);
    expect(writer, H5Dwrite(series->id, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text) >= 0, path);
    H5Tclose(type);
}

void writer_label(Writer *writer, const char *group, const char *name, const char *text) {
    if (!is_active(writer)) return;
    const hid_t object = H5Oopen(writer->file, group, H5P_DEFAULT);
    expect(writer, attribute_write_text(object, name, text), name);
    H5Oclose(object);
}

void writer_keep_additions(Writer *writer, Reader *source) {
    writer->source = source;
}

static const char *base_name(const Series *series) {
    return strrchr(series->path, '/') + 1;
}

static bool is_scale(const Series *series) {
    return series->generated ||
           (series->rank == 1 && strcmp(base_name(series), axis_name(series->declared.axes[0])) == 0);
}

static Series *create_scale(Writer *writer, const char *path, Axis axis, size_t length) {
    writer->axes.length[axis] = length;
    Series *scale =
        create(writer, path, &(Dataset){path, {axis}, 0, axis_long_name(axis), NULL}, H5T_IEEE_F64LE);
    const double *coordinates = writer->axes.coordinates[axis];
    for (size_t i = 0; i < length; i++)
        series_put(scale, i, &(double){coordinates ? coordinates[i] : (double)i});
    flush(scale);
    scale->generated = true;
    return scale;
}

/* Each group has its own scales, so that a reader that opens one group finds the coordinates too. */
static Series *scale_of(Series *series, size_t dimension) {
    Writer *writer = series->writer;
    const Axis axis = series->declared.axes[dimension];
    const int group_length = (int)(strrchr(series->path, '/') - series->path);
    /* A dataset of several axes, such as /history/control, may have taken the axis's name. */
    const bool taken = strcmp(base_name(series), axis_name(axis)) == 0;
    SCOPED char *path =
        memory_format("%.*s/%s%s", group_length, series->path, axis_name(axis), taken ? "_index" : "");
    for (size_t i = 0; i < writer->count; i++)
        if (strcmp(writer->series[i]->path, path) == 0) return writer->series[i];
    return create_scale(writer, path, axis, series->extent[dimension]);
}

static hobj_ref_t reference_to(const Series *series) {
    hobj_ref_t reference = 0;
    H5Rcreate(&reference, series->id, ".", H5R_OBJECT, H5I_INVALID_HID);
    return reference;
}

static void attach_scales(Series *series) {
    hobj_ref_t scales[MAX_RANK];
    for (size_t k = 0; k < series->rank; k++) {
        Series *scale = scale_of(series, k);
        scales[k] = reference_to(scale);
        scale->use = RESIZE(ScaleUse, scale->use, scale->uses + 1);
        scale->use[scale->uses++] = (ScaleUse){reference_to(series), (int)k};
    }
    expect(series->writer, attribute_list_scales(series->id, series->rank, scales), series->path);
}

static void finish_file(Writer *writer) {
    for (size_t i = 0; i < writer->count; i++) flush(writer->series[i]);
    for (size_t i = 0; i < writer->count && is_active(writer); i++)
        if (writer->series[i]->rank > 0 && !is_scale(writer->series[i])) attach_scales(writer->series[i]);
    for (size_t i = 0; i < writer->count && is_active(writer); i++) {
        const Series *scale = writer->series[i];
        if (is_scale(scale))
            expect(writer, attribute_mark_scale(scale->id, base_name(scale), scale->uses, scale->use),
                   scale->path);
    }
    if (writer->source && is_active(writer)) additions_copy(writer->source, writer->file);
    expect(writer, H5Fclose(writer->file) >= 0, "the file");
    writer->file = H5I_INVALID_HID;
}

Status writer_commit(Writer *writer) {
    if (is_active(writer)) {
        finish_file(writer);
        if (writer->status == STATUS_OK) keep(writer, output_commit(&writer->output));
    }
    return writer_status(writer);
}
