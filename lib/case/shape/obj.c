/* Wavefront OBJ: lines of "v x y z", and of "f" with the numbers of vertices, which count from 1 or back from
 * -1. */
#include "case/shape/formats.h"

#include <stdlib.h>
#include <string.h>

static Status read_face(Scanner *scanner, Mesh *mesh) {
    while (!scan_line_ends(scanner)) {
        char *end = NULL;
        const long number = strtol(scanner->at, &end, 10);
        if (number == 0 || !strchr("/ \t\n#\\", *end) || number < -(long)mesh->vertex_count)
            return FAIL(STATUS_BAD_INPUT, "'%.*s' is not the number of a vertex",
                        (int)fmin((double)strcspn(scanner->at, " \t\n"), 20), scanner->at);
        mesh_add_corner(mesh, (size_t)(number > 0 ? number - 1 : (long)mesh->vertex_count + number));
        scan_skip_word(scanner);
    }
    mesh_end_face(mesh);
    return STATUS_OK;
}

Status obj_read(Scanner *scanner, Mesh *mesh) {
    size_t free_form = 0; /* its first line */
    for (bool more = scan_more(scanner); more; more = scan_next_line(scanner)) {
        Vec3 point;
        if (scan_word(scanner, "f") || scan_word(scanner, "fo")) {
            TRY(read_face(scanner, mesh));
        } else if (scan_word(scanner, "v")) {
            TRY(scan_point(scanner, &point));
            mesh_add_vertex(mesh, point);
        } else if (!free_form && (scan_word(scanner, "cstype") || scan_word(scanner, "surf") ||
                                  scan_word(scanner, "curv"))) {
            free_form = scanner->line;
        }
    }
    if (!free_form || mesh->face_count > 0) return STATUS_OK;
    scanner->line = free_form;
    return FAIL(STATUS_BAD_INPUT,
                "it holds a free-form (NURBS) surface or curve and no faces, so its vertices are "
                "only control points; export it as a polygon mesh");
}
