/* OFF: a keyword, the counts of vertices, faces and edges, then a line for each vertex and for each face. A
 * face is its number of corners, and their vertices from 0. Normals and colours may end any such line. */
#include "case/shape/formats.h"

#include <string.h>

/* The letters before OFF announce textures, colours and normals. Some writers put no space after it. */
bool off_skip_keyword(Scanner *scanner) {
    if (!scan_more(scanner)) return false;
    const char *stem = scanner->at + strspn(scanner->at, "STCN");
    if (strncasecmp(stem, "OFF", 3) != 0 || !strchr(" \t\n#0123456789", stem[3])) return false;
    scanner->at = stem + 3;
    return true;
}

static Status next_item(Scanner *scanner, bool by_lines) {
    if (by_lines ? scan_next_line(scanner) : scan_more(scanner)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "the file ends before all that it counts, so it is cut short");
}

Status off_read(Scanner *scanner, Mesh *mesh) {
    size_t vertices = 0, faces = 0, corners = 0, corner = 0;
    off_skip_keyword(scanner);
    TRY(next_item(scanner, false));
    TRY(scan_count(scanner, &vertices));
    TRY(scan_count(scanner, &faces));
    scan_skip_word(scanner);
    const bool by_lines = scan_line_ends(scanner);
    for (size_t i = 0; i < vertices; i++) {
        Vec3 point;
        TRY(next_item(scanner, by_lines));
        TRY(scan_point(scanner, &point));
        mesh_add_vertex(mesh, point);
    }
    for (size_t i = 0; i < faces; i++) {
        TRY(next_item(scanner, by_lines));
        TRY(scan_count(scanner, &corners));
        for (size_t k = 0; k < corners; k++) {
            TRY(next_item(scanner, false));
            TRY(scan_count(scanner, &corner));
            mesh_add_corner(mesh, corner);
        }
        mesh_end_face(mesh);
    }
    return STATUS_OK;
}
