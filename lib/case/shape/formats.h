/* The readers of meshes. Each adds to an empty mesh, which needs releasing in any case, and fails with
 * STATUS_BAD_INPUT. Normals, colours and all else are passed over. */
#ifndef CASE_SHAPE_FORMATS_H
#define CASE_SHAPE_FORMATS_H

#include "case/shape/scan.h"
#include "case/text.h"
#include "surface/fit/mesh.h"

/* The first says whether the size is just that of the triangles that the file counts. The second takes any
 * bytes, and returns false if they are too few for their count. */
bool stl_has_binary_size(const Bytes *bytes);
bool stl_read_binary(const Bytes *bytes, Mesh *mesh);

/* These leave the scanner at the line of a failure; or at line 0, in the binary part of a PLY file that ends
 * at `end`. */
Status stl_read_text(Scanner *scanner, Mesh *mesh);
Status obj_read(Scanner *scanner, Mesh *mesh);
Status off_read(Scanner *scanner, Mesh *mesh);
Status ply_read(Scanner *scanner, const char *end, Mesh *mesh);

/* Takes the keyword of an OFF file, if the scanner is at one. */
bool off_skip_keyword(Scanner *scanner);

/* Rewrites the text of a point cloud, line for line, as a table of points. Returns how many missing points it
 * left out. */
size_t cloud_to_table(char *text);

#endif
