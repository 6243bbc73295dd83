/* A text that grows a line at a time. Start from all zeros, and free `text`. */
#ifndef BASE_LINES_H
#define BASE_LINES_H

#include <stddef.h>

typedef struct {
    char *text; /* the lines, with a newline between each two; NULL before the first */
    size_t length, capacity;
} Lines;

void lines_add(Lines *lines, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline const char *lines_text(const Lines *lines) {
    return lines->text ? lines->text : "";
}

#endif
