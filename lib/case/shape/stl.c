/* STL: three vertices for each triangle. */
#include "case/shape/formats.h"

#include <endian.h>
#include <stdint.h>
#include <string.h>

/* A binary file has a title, a count, and for each triangle a normal, three vertices and two spare bytes. */
enum { TITLE = 80, HEAD = TITLE + 4, POINT = 12, TRIANGLE = 4 * POINT + 2 };

static uint32_t word_at(const char *bytes) {
    uint32_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return le32toh(word);
}

static double float_at(const char *bytes) {
    const uint32_t word = word_at(bytes);
    float value = 0;
    memcpy(&value, &word, sizeof value);
    return value;
}

static Vec3 point_at(const char *bytes) {
    return (Vec3){float_at(bytes), float_at(bytes + 4), float_at(bytes + 8)};
}

/* Its title may start with "solid" like a text, so that tells nothing. Some writers add a line end. */
bool stl_has_binary_size(const Bytes *bytes) {
    return bytes->size >= HEAD && (bytes->size - HEAD) / TRIANGLE == word_at(bytes->data + TITLE);
}

/* A writer that streams leaves the count at 0, at a filler, or behind; others pad the file. So a record
 * beyond the count is taken if it looks like a triangle, by its normal of length 0 or 1. */
bool stl_read_binary(const Bytes *bytes, Mesh *mesh) {
    const size_t least_filler = 0x20202020;
    if (bytes->size < HEAD + TRIANGLE) return false;
    const size_t count = word_at(bytes->data + TITLE), records = (bytes->size - HEAD) / TRIANGLE;
    if (count > records && (count < least_filler || (bytes->size - HEAD) % TRIANGLE != 0)) return false;
    for (size_t i = 0; i < records; i++) {
        const char *record = bytes->data + HEAD + i * TRIANGLE, *corners = record + POINT;
        const double normal = vec3_norm(point_at(record));
        if (count > 0 && i >= count && !(normal == 0 || fabs(normal - 1) < 1e-3)) break;
        if (memcmp(corners, corners + POINT, POINT) == 0) continue;
        for (size_t k = 0; k < 3; k++) {
            mesh_add_corner(mesh, mesh->vertex_count);
            mesh_add_vertex(mesh, point_at(corners + k * POINT));
        }
        mesh_end_face(mesh);
    }
    return true;
}

/* The name of a solid may hold any word. It ends with its line, or where a facet starts. */
static void skip_name(Scanner *scanner) {
    while (!scan_line_ends(scanner)) {
        if (!scan_word(scanner, "facet"))
            scan_skip_word(scanner);
        else if (scan_word(scanner, "normal"))
            return;
    }
}

Status stl_read_text(Scanner *scanner, Mesh *mesh) {
    bool within = false;
    while (scan_more(scanner)) {
        if (scan_word(scanner, "solid") || scan_word(scanner, "endsolid")) {
            skip_name(scanner);
        } else if (scan_word(scanner, "vertex")) {
            Vec3 point;
            TRY(scan_point(scanner, &point));
            mesh_add_corner(mesh, mesh->vertex_count);
            mesh_add_vertex(mesh, point);
            within = true;
        } else if (scan_word(scanner, "endloop")) {
            if (!mesh_end_face(mesh)) return FAIL(STATUS_BAD_INPUT, "a facet has fewer than 3 vertices");
            within = false;
        } else {
            scan_skip_word(scanner);
        }
    }
    return within ? FAIL(STATUS_BAD_INPUT, "the file ends within a facet, so it is cut short") : STATUS_OK;
}
