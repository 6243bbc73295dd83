#include "view/cells.h"

#include <string.h>

void print_numbers(FILE *stream, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) fprintf(stream, " %.12g", values[i]);
}

/* In quotes where gnuplot would otherwise split the name or take part of it for a comment. */
void print_name(FILE *stream, const char *name) {
    const char *quote = strpbrk(name, " \t#\"'") ? "\"" : "";
    fprintf(stream, " %s", quote);
    for (; *name; name++) fputc(*name == '"' ? '\'' : *name, stream);
    fputs(quote, stream);
}

void start_block(FILE *stream, size_t index) {
    if (index > 0) fputs("\n\n", stream);
}
