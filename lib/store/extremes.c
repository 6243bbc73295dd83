#include "store/extremes.h"

#include <math.h>

Status reader_extremes(Reader *reader, const char *path, Extremes *extremes) {
    const Dataset *dataset = schema_find(path);
    const size_t count = dataset_rank(dataset) ? reader_axes(reader)->length[dataset->axes[0]] : 1;
    const size_t size = dataset_row_size(dataset, reader_axes(reader));
    Rows *rows = NULL;
    TRY(reader_rows(reader, dataset->path, &rows));
    *extremes = (Extremes){.least = INFINITY};
    for (size_t row = 0; row < count; row++) {
        const double *values = NULL;
        TRY(rows_get(rows, row, &values));
        for (size_t i = 0; i < size; i++) {
            if (values[i] < extremes->least) extremes->least = values[i];
            if (fabs(values[i]) > extremes->largest) {
                extremes->largest = fabs(values[i]);
                extremes->largest_at = row * size + i;
            }
            extremes->last = values[i];
        }
    }
    return STATUS_OK;
}
