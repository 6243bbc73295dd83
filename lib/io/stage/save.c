/* Writes the parts that every stage file has. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "io/lines.h"
#include "io/stage/parts.h"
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
static uint64_t put_geometry(const Stage *stage, Writer *writer) {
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
    const Problem *problem = &stage->setup.problem;
    const Sphere *sphere = stage->design.sphere;
    Surface *surfaces = design_surfaces(&stage->design);

    double *computed =
        stage->points ? NULL
                      : gather(surfaces, problem->drops, offsetof(Surface, points), 3 * sphere->nodes, false);
    const double *points = stage->points ? stage->points : computed;
    writer_put(writer, "/geometry/points", points);
    const uint64_t digest = digest_of_surfaces(stage, points);
    free(computed);
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        const size_t size = dataset_row_size(schema_find(members[i].path), &stage->axes);
        double *values = gather(surfaces, problem->drops, members[i].offset, size, members[i].within);
        writer_put(writer, members[i].path, values);
        free(values);
    }
    surfaces_destroy(surfaces, problem->drops);

    Lines names = {0};
    for (size_t i = 0; i < problem->drops; i++) lines_add(&names, "%s", problem->names[i]);
    writer_label(writer, "/geometry", "names", lines_text(&names));
    free(names.text);
    return digest;
}

static void put_controls(const Stage *stage, Writer *writer) {
    writer_put(writer, "/control/value", stage->design.control);
    if (stage->design.kind != CONTROL_FLOW) writer_put(writer, "/control/base", stage->design.base);
    Lines names = {0};
    for (size_t i = 0; i < stage->design.count; i++) {
        char *name = setup_control_name(&stage->setup, i);
        lines_add(&names, "%s", name);
        free(name);
    }
    writer_label(writer, "/control", "names", lines_text(&names));
    free(names.text);
}

void stage_put(const Stage *stage, StageKind kind, const char *command, Writer *writer) {
    if (!writer_output(writer)) return;
    stored_case_put(&stage->spec, writer);
    const uint64_t surfaces = put_geometry(stage, writer);
    put_controls(stage, writer);
    stored_descent_put(&stage->descent, writer);

    char *history = extend_history(stage->history, command);
    char *digest = memory_format("%016" PRIx64 " %016" PRIx64 " %016" PRIx64, digest_of_case(&stage->spec),
                                 surfaces, digest_of_controls(&stage->design));
    writer_label(writer, "/", "stage", stage_name(kind));
    writer_label(writer, "/", "history", history);
    writer_label(writer, "/", "digest", digest);
    if (kind == STAGE_RESULT) writer_label(writer, "/", "stop", descent_state_name(stage->descent.state));
    free(digest);
    free(history);
}

static Status carry_dataset(Reader *reader, const Dataset *dataset, Writer *writer) {
    const size_t *length = reader_axes(reader)->length;
    for (const Axis *axis = dataset->axes; *axis != AXIS_NONE; axis++)
        writer_axes(writer)->length[*axis] = length[*axis];
    if (dataset->axes[0] != AXIS_TIME && dataset->axes[0] != AXIS_STEP) {
        double *values = NULL;
        const Status status = reader_get_new(reader, dataset->path, &values);
        if (status == STATUS_OK) writer_put(writer, dataset->path, values);
        free(values);
        return status;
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

Status stage_carry(const Stage *stage, const char *group, Writer *writer) {
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)); i++)
        if (dataset_is_in(dataset, group) && !(dataset->traits & DATASET_BULK) &&
            reader_has(stage->reader, dataset->path))
            TRY(carry_dataset(stage->reader, dataset, writer));
    return STATUS_OK;
}
