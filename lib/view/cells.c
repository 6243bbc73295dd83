#include "view/cells.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

void print_numbers(FILE *stream, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) fprintf(stream, isnan(values[i]) ? " \"\"" : " %.12g", values[i]);
}

/* The quotes also keep gnuplot and the case's readers from taking a part of the text for a comment. */
void print_text_cell(FILE *stream, char separator, const char *text) {
    const bool guarded = *text && strchr("=+-@\t\r'", *text);
    const char *quote = !*text || strchr(text, separator) || strpbrk(text, ",;\t\r\n#\"'") ? "\"" : "";
    fprintf(stream, "%c%s%s", separator, quote, guarded ? "'" : "");
    for (; *text; text++) fprintf(stream, *text == '"' ? "\"%c" : "%c", *text);
    fputs(quote, stream);
}

void print_name(FILE *stream, const char *name) {
    print_text_cell(stream, ' ', name);
}

void start_block(FILE *stream, size_t index) {
    if (index > 0) fputs("\n\n", stream);
}
