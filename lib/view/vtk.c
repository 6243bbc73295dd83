#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "view/boundaries.h"
#include "view/export.h"
#include "view/frames.h"

static void print_base64(FILE *stream, size_t count, const unsigned char *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < count; i += 3) {
        unsigned group = 0;
        for (size_t k = 0; k < 3; k++) group = group << 8 | (i + k < count ? bytes[i + k] : 0);
        for (size_t k = 0; k < 4; k++)
            putc_unlocked(i + k <= count ? digits[group >> (18 - 6 * k) & 63] : '=', stream);
    }
}

/* Both types have eight bytes, and the unit may be NULL. Frees the values. */
static void print_array(FILE *stream, const char *type, const char *name, const char *unit, size_t components,
                        size_t tuples, void *values) {
    const uint64_t size = 8 * components * tuples;
    SCOPED unsigned char *bytes = SCRATCH(unsigned char, sizeof size + size);
    memcpy(bytes, &size, sizeof size);
    memcpy(bytes + sizeof size, values, size);
    fprintf(stream, "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%zu\" format=\"binary\">\n",
            type, name, components);
    print_base64(stream, sizeof size + size, bytes);
    if (unit)
        fprintf(stream,
                "\n<InformationKey name=\"UNITS_LABEL\" location=\"vtkDataArray\">%s</InformationKey>", unit);
    fputs("\n</DataArray>\n", stream);
    free(values);
}

/* A band of quadrilaterals between each two rings and a fan of triangles at each pole, all anticlockwise
 * from outside. */
static void print_polygons(FILE *stream, const Sphere *sphere, size_t drops, size_t polygons) {
    const int64_t around = (int64_t)sphere->longitudes, nodes = (int64_t)sphere->nodes;
    int64_t *corners = NEW(int64_t, 4 * polygons), *ends = NEW(int64_t, polygons), *corner = corners,
            *end = ends;
    for (int64_t first = 0; first < (int64_t)drops * (nodes + 2); first += nodes + 2)
        for (int64_t below = 0; below <= nodes; below += around)
            for (int64_t west = 0; west < around; west++) {
                const int64_t east = (west + 1) % around, above = below - around;
                *corner++ = first + (above < 0 ? nodes : above + west);
                *corner++ = first + (below == nodes ? nodes + 1 : below + west);
                if (below < nodes) *corner++ = first + below + east;
                if (above >= 0) *corner++ = first + above + east;
                *end++ = corner - corners;
            }
    fputs("<Polys>\n", stream);
    print_array(stream, "Int64", "connectivity", NULL, 1, (size_t)(corner - corners), corners);
    print_array(stream, "Int64", "offsets", NULL, 1, polygons, ends);
    fputs("</Polys>\n", stream);
}

static void print_heading(FILE *stream, const char *type) {
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"%s\" version=\"1.0\" "
            "byte_order=\"%sEndian\" header_type=\"UInt64\">\n<%s>\n",
            type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "Big" : "Little", type);
}

static Status print_frame(FILE *stream, const void *context) {
    const Frames *frames = context;
    const Sphere *sphere = frames->file->design.sphere;
    const size_t drops = frames->file->setup.problem.drops, points = drops * (sphere->nodes + 2);
    const size_t polygons = drops * (sphere->rings + 1) * sphere->longitudes;
    const bool si = frames->file->setup.si;
    print_heading(stream, "PolyData");
    fprintf(
        stream,
        "<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">"
        "%.17g</DataArray>\n</FieldData>\n",
        frames->time);
    fprintf(stream, "<Piece NumberOfPoints=\"%zu\" NumberOfPolys=\"%zu\">\n<Points>\n", points, polygons);
    print_array(stream, "Float64", "points", si ? frames->fields[FRAME_POINTS].unit : NULL, 3, points,
                frames_closed_field(frames, FRAME_POINTS));
    fputs("</Points>\n<PointData Normals=\"normal\" Scalars=\"curvature\">\n", stream);
    for (size_t i = FRAME_NORMAL; i < frames->field_count; i++)
        if (i != FRAME_WEIGHT)
            print_array(stream, "Float64", frames->fields[i].name, si ? frames->fields[i].unit : NULL,
                        frames->fields[i].components, points, frames_closed_field(frames, i));
    int64_t *drop = NEW(int64_t, points);
    for (size_t i = 0; i < points; i++) drop[i] = (int64_t)(i / (sphere->nodes + 2));
    print_array(stream, "Int64", "drop", NULL, 1, points, drop);
    fputs("</PointData>\n", stream);
    print_polygons(stream, sphere, drops, polygons);
    fputs("</Piece>\n</PolyData>\n</VTKFile>\n", stream);
    return STATUS_OK;
}

static Status print_boundaries(FILE *stream, const void *context) {
    const DataFile *file = context;
    const size_t count = file->setup.problem.domain.boundary_count, points = count * NET_POINTS,
                 polygons = count * (NET_SIDE - 1) * (NET_SIDE - 1);
    double *nets = NULL;
    TRY(boundary_nets(file, &nets));
    print_heading(stream, "PolyData");
    fprintf(stream, "<Piece NumberOfPoints=\"%zu\" NumberOfPolys=\"%zu\">\n<Points>\n", points, polygons);
    print_array(stream, "Float64", "points", file->setup.si ? "m" : NULL, 3, points, nets);
    int64_t *corners = NEW(int64_t, 4 * polygons), *ends = NEW(int64_t, polygons), *corner = corners,
            *end = ends;
    for (int64_t i = 0; i < (int64_t)points; i++) {
        if (i % NET_SIDE == NET_SIDE - 1 || i % NET_POINTS >= NET_POINTS - NET_SIDE) continue;
        memcpy(corner, (int64_t[]){i, i + NET_SIDE, i + NET_SIDE + 1, i + 1}, 4 * sizeof *corner);
        corner += 4;
        *end++ = corner - corners;
    }
    fputs("</Points>\n<Polys>\n", stream);
    print_array(stream, "Int64", "connectivity", NULL, 1, 4 * polygons, corners);
    print_array(stream, "Int64", "offsets", NULL, 1, polygons, ends);
    fputs("</Polys>\n</Piece>\n</PolyData>\n</VTKFile>\n", stream);
    return STATUS_OK;
}

/* They never move, so they have a file of their own, beside NAME.vtp or NAME.pvd. */
static Status export_boundaries(const DataFile *file, const char *beside) {
    if (file->setup.problem.domain.boundary_count == 0) return STATUS_OK;
    SCOPED char *path = memory_format("%.*s.walls.vtp", (int)(strrchr(beside, '.') - beside), beside);
    TRY(output_print(path, print_boundaries, file));
    report_note("%s has the walls", path);
    return STATUS_OK;
}

Status export_vtp(const DataFile *file, size_t every, const char *path) {
    SCOPED_BY(frames_release) Frames frames;
    TRY(frames_open(file, every, &frames));
    TRY(frames_load(&frames, frames.count - 1));
    TRY(output_print(path, print_frame, &frames));
    if (frames.count > 1)
        report_note("%s has the surfaces at t = %g; name a .pvd file to get every time", path, frames.time);
    return export_boundaries(file, path);
}

static void print_escaped(FILE *stream, const char *text) {
    static const char SPECIAL[] = "&<>\"\t\n\r";
    static const char *const ENTITIES[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#9;", "&#10;", "&#13;"};
    for (; *text; text++) {
        const char *special = strchr(SPECIAL, *text);
        fputs(special ? ENTITIES[special - SPECIAL] : (char[]){*text, '\0'}, stream);
    }
}

typedef struct {
    Frames *frames;
    const char *path;
} Collection;

static Status print_collection(FILE *stream, const void *context) {
    const Collection *collection = context;
    Frames *frames = collection->frames;
    print_heading(stream, "Collection");
    for (size_t i = 0; i < frames->count; i++) {
        report_progress("frame", i, frames->count);
        TRY(frames_load(frames, i));
        SCOPED char *path = memory_format("%.*s_%04zu.vtp", (int)(strlen(collection->path) - strlen(".pvd")),
                                          collection->path, i);
        TRY(output_print(path, print_frame, frames));
        fprintf(stream, "<DataSet timestep=\"%.17g\" part=\"0\" file=\"", frames->time);
        print_escaped(stream, basename(path));
        fputs("\"/>\n", stream);
    }
    report_progress("frame", frames->count, frames->count);
    fputs("</Collection>\n</VTKFile>\n", stream);
    return STATUS_OK;
}

Status export_pvd(const DataFile *file, size_t every, const char *path) {
    SCOPED_BY(frames_release) Frames frames;
    TRY(frames_open(file, every, &frames));
    /* A damaged input must show before the first frame of an earlier export is replaced. */
    for (size_t i = 0; i < frames.count; i++) TRY(frames_load(&frames, i));
    TRY(output_print(path, print_collection, &(Collection){&frames, path}));
    return export_boundaries(file, path);
}
