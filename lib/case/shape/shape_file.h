/* A surface from a file of STL, OBJ, PLY or CSV points, which is told by its contents. */
#ifndef CASE_SHAPE_SHAPE_FILE_H
#define CASE_SHAPE_SHAPE_FILE_H

#include "case/table.h"
#include "case/text.h"

/* Makes a TABLE_SHAPE, and reports the misfit. Leaves nothing to release on failure. */
Status shape_file_parse(const char *path, const Bytes *bytes, Table *table);

#endif
