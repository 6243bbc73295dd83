#include "case/shape/shape_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "case/csv.h"
#include "case/shape/formats.h"
#include "surface/fit/fit.h"

/* In radii: a misfit above this is warned of. So is a bulge of the faces above the second figure, which a
 * sphere of 42 vertices just keeps to; or above the third, a thirtieth of the volume, if nothing confirms it.
 */
static const double LARGE_MISFIT = 0.03, LARGE_BULGE = 0.045, DOUBTFUL_BULGE = 0.008;

static Status at_line(Status status, const char *path, const Scanner *scanner) {
    return failure_at_line(status, path, scanner->line);
}

static bool starts_with(const char *text, const char *word) {
    Scanner scanner = {text, 1};
    return scan_more(&scanner) && scan_word(&scanner, word);
}

/* A table of points has no line that starts with "v" and three numbers. */
static bool is_obj(const char *text) {
    Scanner scanner = {text, 1};
    for (bool more = scan_more(&scanner); more; more = scan_next_line(&scanner))
        if (scan_word(&scanner, "v") && scan_point(&scanner, &(Vec3){0}) == STATUS_OK) return true;
    return false;
}

static bool has_suffix(const char *path, const char *suffix) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

static Status read_text(Text *text, Mesh *mesh, Table *table) {
    Scanner scanner = {text->content, 1};
    if (starts_with(text->content, "ply")) {
        scan_more(&scanner);
        return at_line(ply_read(&scanner, strchr(text->content, '\0'), mesh), text->file, &scanner);
    }
    if (starts_with(text->content, "solid") || strcasestr(text->content, "endloop"))
        return at_line(stl_read_text(&scanner, mesh), text->file, &scanner);
    if (has_suffix(text->file, ".off") || off_skip_keyword(&(Scanner){text->content, 1}))
        return at_line(off_read(&scanner, mesh), text->file, &scanner);
    if (has_suffix(text->file, ".obj") || is_obj(text->content))
        return at_line(obj_read(&scanner, mesh), text->file, &scanner);
    if (has_suffix(text->file, ".stl") || has_suffix(text->file, ".ply"))
        return FAIL(STATUS_BAD_INPUT, "%s: it does not start as an STL or a PLY file does", text->file);
    const size_t missing = cloud_to_table(text->content);
    for (size_t i = 0; i < missing; i++) mesh_add_vertex(mesh, (Vec3){NAN, NAN, NAN});
    TRY(csv_parse(text, TABLE_POINTS, table));
    for (size_t row = 0; row < table->rows; row++) mesh_add_vertex(mesh, vec3_from(table->values + 3 * row));
    return STATUS_OK;
}

Status shape_file_read(const char *path, const Bytes *bytes, Mesh *mesh, Table *table) {
    static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";
    if (stl_has_binary_size(bytes) && stl_read_binary(bytes, mesh)) return STATUS_OK;
    Scanner scanner = {bytes->data + strspn(bytes->data, BYTE_ORDER_MARK), 1};
    if (scan_word(&scanner, "ply"))
        return at_line(ply_read(&scanner, bytes->data + bytes->size, mesh), path, &scanner);
    SCOPED_BY(text_release) Text text = {0};
    if (text_decode(path, bytes->data, bytes->size, &text) == STATUS_OK) return read_text(&text, mesh, table);
    if (stl_read_binary(bytes, mesh)) return STATUS_OK;
    if (!has_suffix(path, ".stl")) return STATUS_BAD_INPUT;
    return FAIL(STATUS_BAD_INPUT,
                "%s: its size does not fit the count of triangles in a binary STL file, so it is damaged "
                "or cut short",
                path);
}

/* Keeps what the table has of names and units. */
static void store_fit(const char *path, const Fit *fit, Table *table) {
    if (!table->file) {
        *table = (Table){.file = memory_format("%s", path), .columns = 3, .names = NEW(char *, 3)};
        for (size_t k = 0; k < 3; k++) table->names[k] = memory_format("%c", "xyz"[k]);
    }
    free(table->lines);
    table->lines = NULL;
    table->rows = mode_count(fit->shape.degree);
    table->values = RESIZE(double, table->values, 3 * table->rows);
    for (size_t row = 0; row < table->rows; row++)
        vec3_to(table->values + 3 * row, vec3_at(fit->shape.modes, table->rows, row));
    table->note =
        memory_format("%zu points fitted at degree %d, with an r.m.s. misfit of %.2g radii%s", fit->points,
                      fit->shape.degree, fit->misfit, fit->of_faces ? " from the faces" : "");
}

Status shape_file_parse(const char *path, const Bytes *bytes, Table *table) {
    Mesh mesh = {0};
    Fit fit;
    *table = (Table){0};
    Status status = shape_file_read(path, bytes, &mesh, table);
    if (status == STATUS_OK) status = failure_at(fit_surface(&mesh, &fit), path);
    mesh_release(&mesh);
    if (status != STATUS_OK) {
        table_release(table);
        return status;
    }
    store_fit(path, &fit, table);
    free(fit.shape.modes);
    if (fit.strays > 0)
        report_warning("%s: leaving out %zu of its points, which are missing or lie far from the rest", path,
                       fit.strays);
    if (fit.bulge > (fit.of_faces ? DOUBTFUL_BULGE : LARGE_BULGE))
        report_warning("%s: the mesh is coarse, so the shape and its volume are uncertain: the smooth "
                       "surface lies %.2g radii off the flat faces; give a finer mesh if you can",
                       path, fit.bulge);
    if (fit.misfit > LARGE_MISFIT)
        report_warning("%s: %s; that is large, so look at the shape", path, table->note);
    else
        report_note("%s: %s", path, table->note);
    return STATUS_OK;
}
