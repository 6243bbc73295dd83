/* The tables of view/print.h that have rows for each drop, or for each point of it. */
#ifndef VIEW_DROP_TABLES_H
#define VIEW_DROP_TABLES_H

#include "store/datafile.h"
#include <stdio.h>

typedef Status TablePrinter(const DataFile *file, FILE *stream);

TablePrinter print_drop_table, print_paths, print_shapes, print_drop_numbers, print_rheology,
    print_ellipsoids;
TablePrinter print_surface, print_first_surface, print_frames;

#endif
