/* The extremes of a dataset, which is read a block at a time. */
#ifndef STORE_EXTREMES_H
#define STORE_EXTREMES_H

#include "store/reader.h"

typedef struct {
    double least, largest; /* the latter by magnitude */
    size_t largest_at;     /* its place among all the values */
    double last;
} Extremes;

Status reader_extremes(Reader *reader, const char *path, Extremes *extremes);

#endif
