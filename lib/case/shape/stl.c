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

/* Its title may start with "solid" like a text, so only its size tells. Some writers add a line end. */
bool stl_is_binary(const Bytes *bytes) {
    return bytes->size >= HEAD && (bytes->size - HEAD) / TRIANGLE == word_at(bytes->data + TITLE);
}

void stl_read_binary(const Bytes *bytes, Mesh *mesh) {
    for (size_t start = HEAD; start + TRIANGLE <= bytes->size; start += TRIANGLE) {
        Polygon polygon = {0};
        for (size_t corner = 1; corner <= 3; corner++) {
            const char *point = bytes->data + start + corner * POINT;
            mesh_add_corner(mesh, &polygon, mesh->vertex_count);
            mesh_add_vertex(mesh, (Vec3){float_at(point), float_at(point + 4), float_at(point + 8)});
        }
    }
}

Status stl_read_text(Scanner *scanner, Mesh *mesh) {
    Polygon polygon = {0};
    while (scan_more(scanner)) {
        if (scan_word(scanner, "solid") || scan_word(scanner, "endsolid")) {
            scan_next_line(scanner);
        } else if (scan_word(scanner, "vertex")) {
            Vec3 point;
            TRY(scan_point(scanner, &point));
            mesh_add_corner(mesh, &polygon, mesh->vertex_count);
            mesh_add_vertex(mesh, point);
        } else if (scan_word(scanner, "endloop")) {
            if (polygon.corners < 3)
                return FAIL(STATUS_BAD_INPUT, "a facet has %zu vertices", polygon.corners);
            polygon = (Polygon){0};
        } else {
            scan_skip_word(scanner);
        }
    }
    return polygon.corners == 0 ? STATUS_OK
                                : FAIL(STATUS_BAD_INPUT, "the file ends within a facet, so it is cut short");
}
