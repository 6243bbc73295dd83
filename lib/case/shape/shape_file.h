/* A surface from a file of STL, OBJ, PLY, OFF or points, which is told by its contents. */
#ifndef CASE_SHAPE_SHAPE_FILE_H
#define CASE_SHAPE_SHAPE_FILE_H

#include "case/table.h"
#include "case/text.h"
#include "surface/fit/mesh.h"

/* Adds to an empty mesh, and leaves the table of points for its units. Both need releasing in any case. */
Status shape_file_read(const char *path, const Bytes *bytes, Mesh *mesh, Table *table);

/* Makes a TABLE_SHAPE, and reports the misfit. Leaves nothing to release on failure. */
Status shape_file_parse(const char *path, const Bytes *bytes, Table *table);

#endif
