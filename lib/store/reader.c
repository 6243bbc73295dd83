#include "store/reader.h"

#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/dense.h"
#include "base/memory.h"
#include "store/attribute.h"
#include "store/driver.h"
#include "store/stream.h"

struct Rows {
    Reader *reader;
    Rows *next;
    char *path;
    hid_t id;
    int rank;
    hsize_t extent[H5S_MAX_RANK];
    H5T_class_t kind;
    bool any_value; /* else they must be finite */
    size_t count, row_size, block_rows;
    double *block; /* [block_rows][row_size] */
    size_t first;  /* the block's first row, or SIZE_MAX */
};

struct Reader {
    char *name;
    Channel channel;
    hid_t file;
    int version;
    Axes axes;
    Rows *open; /* the latest first */
    /* After a checksum fails HDF5 keeps the sound part of the header, and would call the rest absent. */
    bool damage_seen;
};

static Status damaged(const Reader *reader, const char *what) {
    if (driver_refused_a_link())
        return FAIL(STATUS_BAD_INPUT,
                    "%s: %s leads into another file, and such links are not followed; copy the data in",
                    reader->name, what);
    if (reader->channel.error)
        return FAIL(STATUS_BAD_INPUT, "%s: cannot read %s: %s", reader->name, what,
                    strerror(reader->channel.error));
    return FAIL(STATUS_BAD_INPUT, "%s: %s is damaged (corrupt data or a wrong checksum); make the file again",
                reader->name, what);
}

static Status explain_refusal(const Reader *reader, bool piped) {
    static const char signature[] = "\211HDF\r\n\032\n";
    unsigned char head[48] = {0};
    const ssize_t count = pread(reader->channel.descriptor, head, sizeof head, 0);
    if (count == 0)
        return FAIL(STATUS_BAD_INPUT, "%s is empty: the tool %s must have failed; see its message",
                    reader->name, piped ? "before this one" : "that wrote it");
    if (count < 0 || memcmp(head, signature, count < 8 ? (size_t)count : 8) != 0)
        return FAIL(STATUS_BAD_INPUT, "%s is not an HDF5 file; if it is a case file, run shgeom on it first",
                    reader->name);
    /* Superblocks 2 and 3 state the file's size in bytes 28 to 35, and flag a writer in byte 11. */
    uint64_t stated = 0;
    for (size_t i = 36; head[8] >= 2 && i-- > 28;) stated = stated << 8 | head[i];
    const off_t size = lseek(reader->channel.descriptor, 0, SEEK_END);
    if ((size_t)count < sizeof head || (uint64_t)size < stated)
        return FAIL(STATUS_BAD_INPUT, "%s is truncated or damaged: it ends after %lld bytes; make it again",
                    reader->name, (long long)size);
    if (head[8] == 3 && head[11] == 1)
        return FAIL(STATUS_BAD_INPUT,
                    "%s is open for writing in another program, or was damaged by one; close it there, or "
                    "make it again",
                    reader->name);
    return damaged(reader, "the file's header");
}

static Status check_version(Reader *reader) {
    if (!reader_has_label(reader, "/", "format_version"))
        return FAIL(STATUS_BAD_INPUT,
                    "%s is not a Dropwise stage file (it has no format_version); start from shgeom",
                    reader->name);
    SCOPED char *text = NULL;
    TRY(reader_label(reader, "/", "format_version", &text));
    const double stated = strtod(text, NULL);
    for (reader->version = OLDEST_FORMAT; reader->version <= FORMAT_VERSION; reader->version++)
        if (stated == reader->version) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s has format_version %s, and Dropwise %s reads versions %d to %d; %s",
                reader->name, text, DROPWISE_VERSION, OLDEST_FORMAT, FORMAT_VERSION,
                stated > FORMAT_VERSION ? "install a newer Dropwise" : "make the file again");
}

/* HDF5 locks a file that it has open for writing, and may not have written all its changes yet. */
static bool is_being_written(int descriptor) {
    const char *locking = getenv("HDF5_USE_FILE_LOCKING");
    if (locking && strcmp(locking, "FALSE") == 0) return false;
    if (flock(descriptor, LOCK_SH | LOCK_NB) != 0) return errno == EWOULDBLOCK;
    flock(descriptor, LOCK_UN);
    return false;
}

Status reader_open(const char *path, Reader **reader) {
    Reader *opened = *reader = NEW(Reader, 1);
    opened->name = memory_format("%s", input_name(path));
    opened->file = H5I_INVALID_HID;
    TRY(input_open(path, &opened->channel.descriptor));
    if (is_being_written(opened->channel.descriptor))
        return FAIL(STATUS_BAD_INPUT, "%s is open for writing in another program; close it there",
                    opened->name);
    opened->file = driver_open(&opened->channel);
    if (opened->file < 0)
        return explain_refusal(opened, stream_is_standard(path) || strncmp(path, "/dev/", 5) == 0);
    return check_version(opened);
}

static void close_latest(Reader *reader) {
    SCOPED Rows *rows = reader->open;
    reader->open = rows->next;
    if (rows->id >= 0) H5Oclose(rows->id);
    FREE(rows->path, rows->block);
}

void reader_destroy(Reader *reader) {
    if (!reader) return;
    while (reader->open) close_latest(reader);
    if (reader->file >= 0) H5Fclose(reader->file);
    if (reader->channel.descriptor >= 0) close(reader->channel.descriptor);
    FREE(reader->name, reader);
}

const char *reader_name(const Reader *reader) {
    return reader->name;
}

hid_t reader_file(const Reader *reader) {
    return reader->file;
}

int reader_version(const Reader *reader) {
    return reader->version;
}

Axes *reader_axes(Reader *reader) {
    return &reader->axes;
}

static bool may_exist(Reader *reader, htri_t answer) {
    reader->damage_seen |= answer < 0;
    return answer > 0 || reader->damage_seen;
}

bool reader_has(Reader *reader, const char *path) {
    /* H5Lexists fails alike for a missing parent and for damage, so ask about each parent first. */
    htri_t exists = 1;
    for (const char *end = path; exists > 0 && *end;) {
        end = strchrnul(end + 1, '/');
        SCOPED char *prefix = memory_format("%.*s", (int)(end - path), path);
        exists = H5Lexists(reader->file, prefix, H5P_DEFAULT);
    }
    return may_exist(reader, exists);
}

bool reader_has_label(Reader *reader, const char *group, const char *name) {
    return reader_has(reader, group) &&
           may_exist(reader, H5Aexists_by_name(reader->file, group, name, H5P_DEFAULT));
}

Status reader_label(Reader *reader, const char *group, const char *name, char **text) {
    *text = NULL;
    if (!reader_has_label(reader, group, name))
        return FAIL(STATUS_BAD_INPUT, "%s: %s has no attribute '%s'", reader->name, group, name);
    if (reader->damage_seen) return damaged(reader, "an object header");
    const hid_t attribute = H5Aopen_by_name(reader->file, group, name, H5P_DEFAULT, H5P_DEFAULT);
    if (attribute < 0) return damaged(reader, "an attribute");
    *text = string_read(attribute);
    const hid_t space = H5Aget_space(attribute);
    double number = 0;
    if (!*text && H5Sget_simple_extent_npoints(space) == 1 &&
        H5Aread(attribute, H5T_NATIVE_DOUBLE, &number) >= 0)
        *text = memory_format("%.17g", number);
    H5Sclose(space);
    H5Aclose(attribute);
    return *text ? STATUS_OK
                 : FAIL(STATUS_BAD_INPUT, "%s: the attribute '%s' is neither text nor a number", reader->name,
                        name);
}

/* Leaves the dataset as reader->open, whether or not it fails. */
static Status open_dataset(Reader *reader, const char *path) {
    Rows *rows = NEW(Rows, 1);
    *rows =
        (Rows){.reader = reader, .next = reader->open, .path = memory_format("%s", path), .first = SIZE_MAX};
    reader->open = rows;
    const bool listed = reader_has(reader, path);
    rows->id = listed && !reader->damage_seen ? H5Oopen(reader->file, path, H5P_DEFAULT) : H5I_INVALID_HID;
    if (listed && rows->id < 0) return damaged(reader, path);
    if (!listed || H5Iget_type(rows->id) != H5I_DATASET)
        return FAIL(STATUS_BAD_INPUT, "%s has no dataset %s; h5ls -r lists what it holds", reader->name,
                    path);
    const hid_t space = H5Dget_space(rows->id), type = H5Dget_type(rows->id);
    rows->rank = H5Sget_simple_extent_type(space) == H5S_NULL
                     ? -1
                     : H5Sget_simple_extent_dims(space, rows->extent, NULL);
    rows->kind = H5Tget_class(type);
    H5Tclose(type);
    H5Sclose(space);
    if (rows->rank < 0)
        return FAIL(STATUS_BAD_INPUT, "%s: %s has no shape and no values", reader->name, path);
    rows->count = rows->rank > 0 ? rows->extent[0] : 1;
    rows->row_size = 1;
    for (int k = 1; k < rows->rank; k++) rows->row_size *= rows->extent[k];
    return STATUS_OK;
}

static Status wrong_shape(const Rows *rows, const Dataset *declared) {
    char found[32 * H5S_MAX_RANK] = "", wanted[64 * MAX_RANK] = "";
    for (int k = 0; k < rows->rank; k++)
        sprintf(strchr(found, '\0'), "%s%llu", k ? ", " : "", (unsigned long long)rows->extent[k]);
    for (size_t k = 0; k < dataset_rank(declared); k++)
        sprintf(strchr(wanted, '\0'), "%s%s = %zu", k ? ", " : "", axis_name(declared->axes[k]),
                rows->reader->axes.length[declared->axes[k]]);
    return FAIL(STATUS_BAD_INPUT,
                "%s: %s has the wrong shape: (%s) where (%s) is needed; correct it, or make the file again",
                rows->reader->name, rows->path, found, wanted);
}

static Status check_numeric(const Rows *rows) {
    if (rows->kind == H5T_FLOAT || rows->kind == H5T_INTEGER) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s: %s does not hold real numbers; store it as float64",
                rows->reader->name, rows->path);
}

Status reader_rows(Reader *reader, const char *path, Rows **rows) {
    TRY(open_dataset(reader, path));
    Rows *opened = *rows = reader->open;
    const Dataset *declared = schema_find(path);
    if ((size_t)opened->rank != dataset_rank(declared)) return wrong_shape(opened, declared);
    for (int k = 0; k < opened->rank; k++)
        if (opened->extent[k] != reader->axes.length[declared->axes[k]]) return wrong_shape(opened, declared);
    opened->any_value = declared->traits & DATASET_MAY_BE_INFINITE;
    opened->block_rows = dataset_block_rows(declared, &reader->axes);
    return check_numeric(opened);
}

Status reader_any_rows(Reader *reader, const char *path, Rows **rows, Extent *extent) {
    TRY(open_dataset(reader, path));
    Rows *opened = *rows = reader->open;
    *extent = (Extent){.is_text = opened->kind == H5T_STRING};
    if (extent->is_text) return STATUS_OK;
    *extent = (Extent){opened->count, opened->row_size, false};
    opened->any_value = true;
    opened->block_rows = 1 + 8192 / (opened->row_size + 1);
    return check_numeric(opened);
}

static Status unreadable(const Rows *rows) {
    char filter[64] = "";
    const hid_t creation = H5Dget_create_plist(rows->id);
    bool lacking = false;
    for (int i = 0; !lacking && i < H5Pget_nfilters(creation); i++)
        lacking = H5Zfilter_avail(H5Pget_filter2(creation, (unsigned)i, NULL, &(size_t){0}, NULL,
                                                 sizeof filter, filter, NULL)) <= 0;
    H5Pclose(creation);
    if (!lacking) return damaged(rows->reader, rows->path);
    return FAIL(
        STATUS_BAD_INPUT,
        "%s: %s is compressed by the filter '%s', which this HDF5 lacks; store it plain, or with gzip",
        rows->reader->name, rows->path, filter);
}

static Status read_rows(const Rows *rows, size_t first, size_t count, double *values) {
    if (count * rows->row_size == 0) return STATUS_OK;
    if (rows_read(rows->id, first, count, values) < 0 || driver_refused_a_link()) return unreadable(rows);
    if (rows->any_value || dense_is_finite(count * rows->row_size, values)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: %s holds a value that is not finite; correct it, or make the file again",
                rows->reader->name, rows->path);
}

Status rows_get(Rows *rows, size_t row, const double **values) {
    const size_t first = row - row % rows->block_rows, left = rows->count - first;
    if (!rows->block) rows->block = SCRATCH(double, rows->block_rows * rows->row_size);
    *values = rows->block + (row - first) * rows->row_size;
    if (first == rows->first) return STATUS_OK;
    rows->first = SIZE_MAX;
    TRY(read_rows(rows, first, left < rows->block_rows ? left : rows->block_rows, rows->block));
    rows->first = first;
    return STATUS_OK;
}

Status reader_extremes(Reader *reader, const char *path, Extremes *extremes) {
    Rows *rows = NULL;
    TRY(reader_rows(reader, path, &rows));
    *extremes = (Extremes){.least = INFINITY};
    for (size_t row = 0; row < rows->count; row++) {
        const double *values = NULL;
        TRY(rows_get(rows, row, &values));
        for (size_t i = 0; i < rows->row_size; i++) {
            if (values[i] < extremes->least) extremes->least = values[i];
            if (fabs(values[i]) > extremes->largest) {
                extremes->largest = fabs(values[i]);
                extremes->largest_at = row * rows->row_size + i;
            }
            extremes->last = values[i];
        }
    }
    return STATUS_OK;
}

Status reader_measure(Reader *reader, const char *path, Axis axis, size_t limit) {
    const Dataset *declared = schema_find(path);
    int k = 0;
    while (declared->axes[k] != axis) k++;
    Status status = open_dataset(reader, path);
    const Rows *rows = reader->open;
    if (status == STATUS_OK && (k >= rows->rank || rows->extent[k] > limit))
        status = FAIL(STATUS_BAD_INPUT,
                      "%s: %s has the wrong shape: it needs an axis '%s' of at most %zu; make the file again",
                      reader->name, path, axis_name(axis), limit);
    if (status == STATUS_OK) reader->axes.length[axis] = rows->extent[k];
    close_latest(reader);
    return status;
}

/* Allocates *values if it is NULL, but not before the shape is known to be right. */
static Status get_whole(Reader *reader, const char *path, double **values) {
    Rows *rows = NULL;
    TRY(reader_rows(reader, path, &rows));
    const Dataset *declared = schema_find(path);
    if (!*values) *values = SCRATCH(double, rows->count * rows->row_size);
    if (!(declared->traits & DATASET_PLANAR)) return read_rows(rows, 0, rows->count, *values);
    rows->block = SCRATCH(double, rows->count * rows->row_size);
    TRY(read_rows(rows, 0, rows->count, rows->block));
    dataset_transpose(declared, &reader->axes, false, rows->block, *values);
    return STATUS_OK;
}

Status reader_get(Reader *reader, const char *path, double *values) {
    const Status status = get_whole(reader, path, &values);
    close_latest(reader);
    return status;
}

Status reader_get_new(Reader *reader, const char *path, double **values) {
    *values = NULL;
    const Status status = get_whole(reader, path, values);
    close_latest(reader);
    return status;
}

Status reader_get_count(Reader *reader, const char *path, size_t *count) {
    double value = 0;
    TRY(reader_get(reader, path, &value));
    if (value < 0 || value > 1e15 || value != floor(value))
        return FAIL(STATUS_BAD_INPUT, "%s: %s is %g, which is not a count; make the file again", reader->name,
                    path, value);
    *count = (size_t)value;
    return STATUS_OK;
}

Status reader_get_text(Reader *reader, const char *path, char **text) {
    Status status = open_dataset(reader, path);
    *text = status == STATUS_OK ? string_read(reader->open->id) : NULL;
    if (status == STATUS_OK && !*text) status = damaged(reader, path);
    close_latest(reader);
    return status;
}
