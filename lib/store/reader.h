/* Reads a data file, trusting nothing: a dataset must have the shape that schema.h and the reader's axes
 * give it, pass its checksums, and be finite. Any numeric type and any kind of string will do, so files
 * may be edited with other programs. Every failure is STATUS_BAD_INPUT and names the file. */
#ifndef STORE_READER_H
#define STORE_READER_H

#include <H5Ipublic.h>

#include "base/status.h"
#include "store/schema.h"

typedef struct Reader Reader;

/* Also checks format_version. Destroy the reader in any case. */
Status reader_open(const char *path, Reader **reader);
void reader_destroy(Reader *reader); /* NULL is allowed */

const char *reader_name(const Reader *reader);
hid_t reader_file(const Reader *reader);
int reader_version(const Reader *reader);
Axes *reader_axes(Reader *reader);

/* True too when damage hides the answer, so that the attempt to read reports it. */
bool reader_has(Reader *reader, const char *path);
bool reader_has_label(Reader *reader, const char *group, const char *name);

/* Takes the length of `axis` from this dataset. */
Status reader_measure(Reader *reader, const char *path, Axis axis, size_t limit);

Status reader_get(Reader *reader, const char *path, double *values);
/* A scalar that must be a whole number from 0. */
Status reader_get_count(Reader *reader, const char *path, size_t *count);
/* These give the caller something to free, which may be NULL, even when they fail. */
Status reader_get_new(Reader *reader, const char *path, double **values);
Status reader_get_text(Reader *reader, const char *path, char **text);
/* An attribute of "/" or another object. A number comes as text. */
Status reader_label(Reader *reader, const char *group, const char *name, char **text);

typedef struct {
    double least, largest; /* the latter by magnitude */
    size_t largest_at;     /* its place among all the values */
    double last;
} Extremes;
/* It reads the dataset a block at a time. */
Status reader_extremes(Reader *reader, const char *path, Extremes *extremes);

/* A dataset that is read a row at a time, in the file's layout. The reader owns it. */
typedef struct Rows Rows;
Status reader_rows(Reader *reader, const char *path, Rows **rows);
/* *values holds until the next call on these rows. */
Status rows_get(Rows *rows, size_t row, const double **values);

/* The same for a dataset of any name and shape. It has no rows if it holds text. */
typedef struct {
    size_t rows, row_size;
    bool is_text;
} Extent;
Status reader_any_rows(Reader *reader, const char *path, Rows **rows, Extent *extent);

#endif
