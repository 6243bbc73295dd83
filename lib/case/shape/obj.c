/* Wavefront OBJ: lines of "v x y z", and of "f" with the numbers of vertices, which count from 1 or back from
 * -1. */
#include "case/shape/formats.h"

#include <stdlib.h>
#include <string.h>

static Status read_face(Scanner *scanner, Mesh *mesh) {
    Polygon polygon = {0};
    while (!scan_line_ends(scanner)) {
        char *end = NULL;
        const long number = strtol(scanner->at, &end, 10);
        if (number == 0 || !strchr("/ \t\n", *end) || number < -(long)mesh->vertex_count)
            return FAIL(STATUS_BAD_INPUT, "'%.*s' is not the number of a vertex",
                        (int)fmin((double)strcspn(scanner->at, " \t\n"), 20), scanner->at);
        mesh_add_corner(mesh, &polygon,
                        (size_t)(number > 0 ? number - 1 : (long)mesh->vertex_count + number));
        scan_skip_word(scanner);
    }
    return polygon.corners >= 3 ? STATUS_OK
                                : FAIL(STATUS_BAD_INPUT, "a face has %zu vertices", polygon.corners);
}

Status obj_read(Scanner *scanner, Mesh *mesh) {
    for (bool more = scan_more(scanner); more; more = scan_next_line(scanner)) {
        Vec3 point;
        if (scan_word(scanner, "f")) {
            TRY(read_face(scanner, mesh));
        } else if (scan_word(scanner, "v")) {
            TRY(scan_point(scanner, &point));
            mesh_add_vertex(mesh, point);
        }
    }
    return STATUS_OK;
}
