/* Writes the parts that every data file has. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/lines.h"
#include "base/memory.h"
#include "store/parts.h"
#include "surface/surface.h"

/* The first command and the latest ones: an optimisation runs thousands. */
static char *extend_history(const char *history, const char *command) {
    enum { KEPT_LINES = 20 };
    if (!history) return memory_format("%s", command);
    const char *second = strchrnul(history, '\n'), *kept = strchr(history, '\0');
    for (int lines = 1; lines < KEPT_LINES && kept > second; lines += *kept == '\n') kept--;
    return memory_format("%.*s%s%s\n%s", (int)(second - history), history, kept > second ? "\n..." : "", kept,
                         command);
}

/* A new array of `size` values a drop, from the member of Surface at `offset`: a pointer, or if `within`
 * the values themselves. */
static double *gather(const Surface *surfaces, size_t drops, size_t offset, size_t size, bool within) {
    double *values = SCRATCH_ROWS(double, drops, size);
    for (size_t i = 0; i < drops; i++) {
        const char *member = (const char *)&surfaces[i] + offset;
        memcpy(values + i * size, within ? (const double *)member : *(double *const *)member,
               size * sizeof *values);
    }
    return values;
}

/* Returns the digest of the surfaces. */
static uint64_t put_geometry(const DataFile *file, Writer *writer) {
    static const struct {
        const char *path;
        size_t offset;
        bool within;
    } members[] = {{"/geometry/normal", offsetof(Surface, normal), false},
                   {"/geometry/curvature", offsetof(Surface, curvature), false},
                   {"/geometry/weight", offsetof(Surface, weight), false},
                   {"/geometry/volume", offsetof(Surface, volume), true},
                   {"/geometry/centroid", offsetof(Surface, centroid), true},
                   {"/geometry/moment", offsetof(Surface, moment), true}};
    const Problem *problem = &file->setup.problem;
    const Sphere *sphere = file->design.sphere;
    Surface *surfaces = design_surfaces(&file->design);

    SCOPED double *computed =
        file->points ? NULL
                     : gather(surfaces, problem->drops, offsetof(Surface, points), 3 * sphere->nodes, false);
    const double *points = file->points ? file->points : computed;
    writer_put(writer, "/geometry/points", points);
    for (size_t field = 0; field < problem->field_count; field++)
        writer_put(writer, field_path(problem->fields[field], FIELD_FIRST),
                   file->design.fields + field * problem->drops * sphere->nodes);
    double edges[9];
    lattice_edges(&problem->domain.lattice, edges);
    if (lattice_exists(&problem->domain.lattice)) writer_put(writer, "/geometry/lattice", edges);
    const uint64_t digest = digest_of_surfaces(file, points);
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        const size_t size = dataset_row_size(schema_find(members[i].path), &file->axes);
        SCOPED double *values = gather(surfaces, problem->drops, members[i].offset, size, members[i].within);
        writer_put(writer, members[i].path, values);
    }
    surfaces_destroy(surfaces, problem->drops);

    SCOPED char *names = stored_lines(problem->drops, problem->names);
    writer_label(writer, "/geometry", "names", names);
    return digest;
}

static void put_controls(const DataFile *file, Writer *writer) {
    writer_put(writer, "/control/value", file->design.control);
    if (file->design.moves_surfaces) writer_put(writer, "/control/base", file->design.base);
    Lines names = {0};
    for (size_t i = 0; i < file->design.count; i++) {
        SCOPED char *name = design_control_name(&file->design, i);
        lines_add(&names, "%s", name);
    }
    writer_label(writer, "/control", "names", lines_text(&names));
    free(names.text);
}

void datafile_put(const DataFile *file, FileKind kind, const char *command, Writer *writer) {
    if (!writer_output(writer)) return;
    writer_keep_additions(writer, file->reader);
    stored_case_put(&file->spec, writer);
    const uint64_t surfaces = put_geometry(file, writer);
    put_controls(file, writer);
    stored_descent_put(&file->descent, writer);

    SCOPED char *history = extend_history(file->history, command);
    SCOPED char *digest =
        memory_format("%016" PRIx64 " %016" PRIx64 " %016" PRIx64, digest_of_case(&file->spec), surfaces,
                      digest_of_controls(&file->design));
    writer_label(writer, "/", "stage", file_kind_name(kind));
    writer_label(writer, "/", "history", history);
    writer_label(writer, "/", "digest", digest);
    if (file->setup.si) writer_label(writer, "/", "units", "si");
    if (file->keeps_fixed_steps) writer_label(writer, "/", "steps", "fixed");
    if (kind == FILE_RESULT) writer_label(writer, "/", "stop", descent_state_name(file->descent.state));
}

static Status carry_dataset(Reader *reader, const Dataset *dataset, Writer *writer) {
    const size_t *length = reader_axes(reader)->length;
    for (const Axis *axis = dataset->axes; *axis != AXIS_NONE; axis++)
        writer_axes(writer)->length[*axis] = length[*axis];
    if (!dataset_is_series(dataset)) {
        SCOPED double *values = NULL;
        TRY(reader_get_new(reader, dataset->path, &values));
        writer_put(writer, dataset->path, values);
        return STATUS_OK;
    }
    Rows *rows = NULL;
    TRY(reader_rows(reader, dataset->path, &rows));
    Series *series = writer_series(writer, dataset->path);
    for (size_t row = 0; row < length[dataset->axes[0]]; row++) {
        const double *values = NULL;
        TRY(rows_get(rows, row, &values));
        series_put(series, row, values);
    }
    return STATUS_OK;
}

Status datafile_carry(const DataFile *file, const char *group, Writer *writer) {
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)); i++)
        if (dataset_is_in(dataset, group) && !(dataset->traits & DATASET_BULK) &&
            reader_has(file->reader, dataset->path))
            TRY(carry_dataset(file->reader, dataset, writer));
    return STATUS_OK;
}
