#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "view/print.h"
#include "view/state.h"

/* 0.1 rather than 0.10000000000000001, when both read back as the same number. */
static void print_exactly(FILE *stream, double value, char after) {
    char text[32];
    snprintf(text, sizeof text, "%.15g", value);
    if (strtod(text, NULL) != value) snprintf(text, sizeof text, "%.17g", value);
    fprintf(stream, "%s%c", text, after);
}

static Status print_dataset(Reader *reader, const char *path, FILE *stream) {
    Rows *rows = NULL;
    Extent extent;
    TRY(reader_any_rows(reader, path, &rows, &extent));
    if (extent.is_text) {
        SCOPED char *text = NULL;
        TRY(reader_get_text(reader, path, &text));
        if (*text) fprintf(stream, "%s\n", text);
    }
    for (size_t row = 0; row < extent.rows; row++) {
        const double *values = NULL;
        TRY(rows_get(rows, row, &values));
        for (size_t i = 0; i < extent.row_size; i++)
            print_exactly(stream, values[i], i + 1 < extent.row_size ? ' ' : '\n');
    }
    return STATUS_OK;
}

Status print_item(Reader *reader, const char *name, FILE *stream) {
    SCOPED char *path = memory_format("/%s", name + (*name == '/')), *text = NULL;
    const char *last = strrchr(path, '/');
    SCOPED char *parent = memory_format("%.*s", last == path ? 1 : (int)(last - path), path);
    if (strchr(name, '/') && !reader_has_label(reader, parent, last + 1)) {
        if (strcmp(parent, "/forward") == 0) TRY(warn_if_unfinished(reader));
        return print_dataset(reader, path, stream);
    }
    TRY(reader_label(reader, parent, last + 1, &text));
    if (*text) fprintf(stream, "%s\n", text);
    return STATUS_OK;
}
