/* Writes a data file: the datasets of schema.h, each with checksums, a long_name and a dimension scale on
 * every axis. The same calls give the same bytes. The first failure sticks, later calls do nothing, and
 * writer_status or writer_commit returns it. On all MPI ranks but the first a writer discards its data. */
#ifndef STORE_WRITER_H
#define STORE_WRITER_H

#include "store/reader.h"
#include "store/stream.h"

typedef struct Writer Writer;

/* Never NULL: ask writer_status. Destroying a writer that has not committed leaves no trace. */
Writer *writer_open(const char *path);
void writer_destroy(Writer *writer); /* NULL is allowed */

Status writer_status(const Writer *writer);
Status writer_commit(Writer *writer);

/* A dataset takes its shape from these when it is created. Coordinates must last until the commit. */
Axes *writer_axes(Writer *writer);
/* NULL on a rank that discards. */
Output *writer_output(Writer *writer);

/* Whole datasets. A value that is not finite is a numerical breakdown. */
void writer_put(Writer *writer, const char *path, const double *values);
void writer_put_scalar(Writer *writer, const char *path, double value);
void writer_put_text(Writer *writer, const char *path, const char *text);

/* A string attribute of "/" or of a group that already holds a dataset. Declare it in schema.c. */
void writer_label(Writer *writer, const char *group, const char *name, const char *text);

/* The commit will add what the user has put into this file, which must stay open till then. */
void writer_keep_additions(Writer *writer, Reader *source);

/* A dataset along time or step, written a row at a time with the rows all rising from the first or all
 * falling from the last. It ends at its highest row, which the axis's length only has to estimate. The
 * writer owns it. */
typedef struct Series Series;
Series *writer_series(Writer *writer, const char *path);
void series_put(Series *series, size_t row, const double *values);

/* Lengthens the axis of modes, if it may grow, and fills the rows so far up with zeros. */
void writer_widen(Writer *writer, size_t modes);

#endif
