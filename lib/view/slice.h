/* The flow on a plane through the drops at their last time, as a table of view/print.h. It solves for that
 * flow. */
#ifndef VIEW_SLICE_H
#define VIEW_SLICE_H

#include <stdio.h>

#include "store/datafile.h"

/* Across the axis along which least happens; and across each axis. */
Status print_slice(const DataFile *file, FILE *stream);
Status print_slice_x(const DataFile *file, FILE *stream);
Status print_slice_y(const DataFile *file, FILE *stream);
Status print_slice_z(const DataFile *file, FILE *stream);

#endif
