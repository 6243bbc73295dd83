/* The readers of meshes. Each adds to an empty mesh, which needs releasing in any case, and fails with
 * STATUS_BAD_INPUT. Normals, colours and all else are passed over. Corners are not checked against the
 * vertices. */
#ifndef CASE_SHAPE_FORMATS_H
#define CASE_SHAPE_FORMATS_H

#include "case/shape/scan.h"
#include "case/text.h"
#include "surface/fit/mesh.h"

bool stl_is_binary(const Bytes *bytes);
void stl_read_binary(const Bytes *bytes, Mesh *mesh);

/* These leave the scanner at the line of a failure; or at line 0, in the binary part of a PLY file that ends
 * at `end`. */
Status stl_read_text(Scanner *scanner, Mesh *mesh);
Status obj_read(Scanner *scanner, Mesh *mesh);
Status ply_read(Scanner *scanner, const char *end, Mesh *mesh);

#endif
