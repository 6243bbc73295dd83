/* A data file as text. */
#ifndef VIEW_PRINT_H
#define VIEW_PRINT_H

#include "store/datafile.h"

/* For people. It also reads through the file, and so fails if any of it is damaged. */
Status print_summary(const DataFile *file, FILE *stream);

/* For awk and gnuplot: a header after '#', columns separated by a space, and two empty lines between the
 * blocks of different drops or flows. A name is always the last column, and "" is an empty cell. */
Status print_table(const DataFile *file, const char *name, FILE *stream);
/* Fails, with the names of the tables, unless this is one. */
Status table_check_name(const char *name);

/* A dataset, a row a line with every digit; or the attribute of a group, or of the root. */
Status print_item(Reader *reader, const char *name, FILE *stream);

#endif
