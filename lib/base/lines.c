#include "base/lines.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"

void lines_add(Lines *lines, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (lines->text) lines->text[lines->length++] = '\n';
    if (!lines->text || lines->length + length >= lines->capacity) {
        lines->capacity = 2 * (lines->length + length + 1);
        lines->text = RESIZE(char, lines->text, lines->capacity);
    }
    va_start(arguments, format);
    vsnprintf(lines->text + lines->length, length + 1, format, arguments);
    va_end(arguments);
    lines->length += length;
}
