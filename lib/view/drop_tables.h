/* The tables of view/print.h that show the drops, their surfaces or the flow around them. */
#ifndef VIEW_DROP_TABLES_H
#define VIEW_DROP_TABLES_H

#include <stdio.h>

#include "view/drops.h"

typedef Status TablePrinter(const DataFile *file, FILE *stream);

TablePrinter print_drop_table, print_paths, print_shapes, print_tilts, print_drop_numbers, print_rheology,
    print_ellipsoids;
TablePrinter print_stress;
TablePrinter print_surface, print_first_surface, print_frames;
/* These solve for the flow on a plane through the last drops. The first is across the axis along which least
 * happens. */
TablePrinter print_slice, print_slice_x, print_slice_y, print_slice_z;

/* The directions of flow, gradient and vorticity. The first two are the column and the row of the gradient's
 * largest entry off the diagonal if the flow is a simple shear, and otherwise that entry's axes. */
void find_shear_frame(const double gradient[9], Vec3 frame[3]);

/* Prints the middle of a drop's row; `at` is time * drops + drop. */
typedef void DropColumns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream);
/* A block of rows for each drop, or its last row alone. */
Status print_each_drop(const DataFile *file, DropColumns *columns, bool every_time, FILE *stream);

#endif
