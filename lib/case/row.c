#include "case/row.h"

#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "case/words.h"

const char *line_after(const char *text) {
    text = strchrnul(text, '\n');
    return text + (*text == '\n');
}

static const char *skip_blanks(const char *text, char separator) {
    return text + strspn(text, separator == '\t' ? " " : " \t");
}

static void put(Row *row, size_t *size, char character) {
    if (*size == row->room) {
        row->room = 2 * row->room + 256;
        row->buffer = RESIZE(char, row->buffer, row->room);
    }
    row->buffer[(*size)++] = character;
}

/* From just past the opening quote to just past the closing one. Two quotes stand for one. */
static const char *copy_quoted(const char *text, bool multiline, Row *row, size_t *size) {
    for (; *text && (multiline || *text != '\n'); text++) {
        if (*text == '"' && *++text != '"') return text;
        row->lines += *text == '\n';
        put(row, size, (char)(*text == '\n' ? ' ' : *text));
    }
    row->unclosed = true;
    return text;
}

/* An apostrophe before text keeps a spreadsheet from running it as a formula. */
static char *without_guard(char *cell) {
    return cell + (*cell == '\'' && cell[1] && strchr("=+-@\t\r'", cell[1]));
}

static void index_cells(Row *row) {
    row->cells = RESIZE(char *, row->cells, row->count);
    char *cell = row->buffer;
    for (size_t i = 0; i < row->count; i++) {
        char *next = cell + strlen(cell) + 1;
        row->cells[i] = without_guard(words_trim(cell));
        if (*row->cells[i]) row->filled = i + 1;
        cell = next;
    }
}

const char *row_split(const char *text, char separator, bool multiline, Row *row) {
    *row = (Row){.cells = row->cells, .buffer = row->buffer, .room = row->room, .lines = 1};
    size_t size = 0;
    for (;; text++) {
        text = skip_blanks(text, separator);
        if (separator == ' ' && row->count > 0 && (!*text || *text == '\n')) break;
        if (*text == '"') text = copy_quoted(text + 1, multiline, row, &size);
        while (*text && *text != '\n' && *text != separator && (separator != ' ' || *text != '\t'))
            put(row, &size, *text++);
        put(row, &size, '\0');
        row->count++;
        if (!*text || *text == '\n') break;
    }
    index_cells(row);
    return line_after(text);
}

char *cell_comment(char *cell) {
    char *sign = strpbrk(cell, "#;");
    return sign && *sign == ';' && sign > cell && isdigit((unsigned char)sign[-1]) ? NULL : sign;
}

void row_cut(Row *row, size_t cell, char *place) {
    *place = '\0';
    row->count = cell + 1;
    row->filled = *row->cells[cell] ? cell + 1 : cell;
}

void row_join(Row *row, size_t cell) {
    char *end = strchr(row->cells[cell - 1], '\0');
    *end = ' ';
    memmove(end + 1, row->cells[cell], strlen(row->cells[cell]) + 1);
    memmove(row->cells + cell, row->cells + cell + 1, (--row->count - cell) * sizeof *row->cells);
    row->filled--;
    row->joined++;
}

void row_release(Row *row) {
    FREE(row->cells, row->buffer);
    *row = (Row){0};
}
