/* The tables of view/print.h that have rows for each drop, or for each point of it. */
#ifndef VIEW_DROP_TABLES_H
#define VIEW_DROP_TABLES_H

#include "view/drops.h"
#include <stdio.h>

typedef Status TablePrinter(const DataFile *file, FILE *stream);

TablePrinter print_drop_table, print_paths, print_shapes, print_tilts, print_drop_numbers, print_rheology,
    print_ellipsoids;
TablePrinter print_surface, print_first_surface, print_frames;

/* Prints the middle of a drop's row; `at` is time * drops + drop. */
typedef void DropColumns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream);
/* A block of rows for each drop, or its last row alone. */
Status print_each_drop(const DataFile *file, DropColumns *columns, bool every_time, FILE *stream);

#endif
