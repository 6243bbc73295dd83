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

static Status print_text(Status status, char *text, FILE *stream) {
    if (status == STATUS_OK && *text) fprintf(stream, "%s\n", text);
    free(text);
    return status;
}

static Status print_dataset(Reader *reader, const char *path, FILE *stream) {
    Rows *rows = NULL;
    Extent extent;
    TRY(reader_any_rows(reader, path, &rows, &extent));
    if (extent.is_text) {
        char *text = NULL;
        const Status status = reader_get_text(reader, path, &text);
        return print_text(status, text, stream);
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
    char *path = memory_format("/%s", name + (*name == '/')), *text = NULL;
    const char *last = strrchr(path, '/');
    char *parent = memory_format("%.*s", last == path ? 1 : (int)(last - path), path);
    Status status = STATUS_OK;
    if (strchr(name, '/') && !reader_has_label(reader, parent, last + 1)) {
        if (strcmp(parent, "/forward") == 0) status = warn_if_unfinished(reader);
        if (status == STATUS_OK) status = print_dataset(reader, path, stream);
    } else {
        status = reader_label(reader, parent, last + 1, &text);
        status = print_text(status, text, stream);
    }
    free(parent);
    free(path);
    return status;
}
