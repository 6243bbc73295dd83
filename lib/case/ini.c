/* Case files. inih tells a key from its value. It cuts long lines and titles, joins indented lines and
 * hides empty sections, so it is fed one trimmed line at a time, and sections are read here. */
#include <ctype.h>
#include <ini.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "case/csv.h"
#include "case/edit.h"
#include "case/shape/shape_file.h"
#include "case/words.h"

typedef struct {
    Case *spec;
    const Text *text;
    const char *folder;
    FileSource source;
    char *rest;       /* the lines not yet read; NULL after the last */
    size_t line;      /* the number of the latest */
    char *origin;     /* and its "file:line" */
    char *pending;    /* that line in full, until inih has recognised it */
    const char *copy; /* inih's copy, which may be cut short */
    SectionKind kind; /* of the latest section */
    size_t open;      /* the length of the latest value if it ends in a comma, and so may go on; else 0 */
    Status status;
} Reader;

static Status parse_table(const char *path, const Bytes *bytes, TableKind kind, Table *table) {
    if (kind == TABLE_SHAPE) return shape_file_parse(path, bytes, table);
    SCOPED_BY(text_release) Text text = {0};
    TRY(text_decode(path, bytes->data, bytes->size, &text));
    return csv_parse(&text, kind, table);
}

Status case_load_table(Case *spec, KeyId id, const char *folder, const char *name, FileSource source,
                       long *index) {
    SCOPED char *path = memory_format("%s%s", *name == '/' ? "" : folder, name);
    SCOPED_BY(bytes_release) Bytes bytes = {0};
    if (source(path, &bytes) != STATUS_OK)
        return FAIL(STATUS_BAD_INPUT, "%s%s", failure_message(),
                    strchr(name, '\\') ? "; write / between folders" : "");
    Table table;
    TRY(parse_table(path, &bytes, KEYS[id].table, &table));
    *index = case_add_table(spec, table);
    return STATUS_OK;
}

static bool is_comment(const char *text) {
    return *text == ';' || *text == '#';
}

/* A comment needs no space before it, except in a file name, and in "1; 2", which is a mistyped list. */
static char *strip_comment(char *value, bool file_name) {
    value = words_trim(value);
    for (char *at = value + (words_skip_quoted(value) - value); *at; at++) {
        if (!is_comment(at)) continue;
        const char next = at[1 + strspn(at + 1, " ")];
        const bool spaced = at == value || isspace((unsigned char)at[-1]);
        const bool list = *at == ';' && next && strchr("0123456789+-.", next);
        if (!spaced && (file_name || list)) continue;
        *at = '\0';
        break;
    }
    return words_unquote(words_trim(value));
}

static Status read_section(Reader *reader, char *line) {
    char *closing = line;
    const char *after = NULL;
    do {
        closing = strchr(closing + 1, ']');
        if (!closing)
            return FAIL(STATUS_BAD_INPUT, "'%.60s' must end with ']'; a section stands alone on its line",
                        line);
        after = closing + 1 + strspn(closing + 1, " \t");
    } while (*after && !is_comment(after));
    *closing = '\0';
    SCOPED char *title = NULL;
    TRY(section_parse(line + 1, &reader->kind, &title));
    text_warn_of_guess(reader->text, reader->line, title);
    case_add_section(reader->spec, title, reader->origin);
    reader->open = 0;
    return STATUS_OK;
}

static CaseSection *latest_section(const Reader *reader) {
    return &reader->spec->sections[reader->spec->section_count - 1];
}

static size_t open_length(const char *value, size_t length) {
    return length > 0 && value[length - 1] == ',' ? length : 0;
}

static Status read_entry(Reader *reader, const char *name, char *value) {
    if (reader->spec->section_count == 0)
        return FAIL(STATUS_BAD_INPUT, "'%.60s' comes before any section; put a line such as [fluid] above it",
                    name);
    KeyId id = KEY_NONE;
    TRY(key_find(reader->kind, name, &id));
    const bool is_table = KEYS[id].type == TYPE_TABLE;
    value = strip_comment(value, is_table);
    long table = CASE_NO_TABLE;
    if (is_table && *value)
        TRY(case_load_table(reader->spec, id, reader->folder, value, reader->source, &table));
    case_add_entry(latest_section(reader), KEYS[id].name, value, reader->origin, table);
    reader->open = is_table ? 0 : open_length(value, strlen(value));
    return STATUS_OK;
}

/* A line that is neither a section nor a key can only be more of a list. */
static Status read_continuation(Reader *reader, char *line) {
    if (reader->open == 0)
        return FAIL(STATUS_BAD_INPUT,
                    "'%.60s' is not 'key = value' or '[section]'; start a comment with ; or #", line);
    const CaseSection *section = latest_section(reader);
    CaseEntry *entry = &section->entries[section->count - 1];
    line = strip_comment(line, false);
    const size_t length = reader->open + 1 + strlen(line);
    entry->text = RESIZE(char, entry->text, length + 1);
    sprintf(entry->text + reader->open, " %s", line);
    reader->open = open_length(entry->text, length);
    return STATUS_OK;
}

static int take_entry(void *context, const char *section, const char *name, const char *value) {
    (void)section;
    Reader *reader = context;
    /* "1, 2, # a: b" goes on with a list, whatever inih makes of the colon. */
    if (strpbrk(name, "#;")) return 1;
    reader->status = read_entry(reader, name, reader->pending + (value - reader->copy));
    reader->pending = NULL;
    return 1;
}

/* Spaces that align the "=" must not push it out of inih's short buffer. */
static void close_gap(char *line) {
    char *sign = line + strcspn(line, "=:#;"), *end = sign;
    while (end > line && isblank((unsigned char)end[-1])) end--;
    if (*sign == '=' || *sign == ':') memmove(end, sign, strlen(sign) + 1);
}

static char *next_line(char *buffer, int size, void *context) {
    Reader *reader = context;
    if (reader->pending) reader->status = read_continuation(reader, reader->pending);
    reader->pending = NULL;
    while (reader->status == STATUS_OK && reader->rest) {
        char *line = words_trim(strsep(&reader->rest, "\n"));
        reader->line++;
        if (!*line || is_comment(line) || strncmp(line, "```", 3) == 0) continue;
        free(reader->origin);
        reader->origin = memory_format("%s:%zu", reader->text->file, reader->line);
        if (*line == '[') {
            reader->status = read_section(reader, line);
            continue;
        }
        close_gap(line);
        reader->pending = line;
        reader->copy = buffer;
        snprintf(buffer, (size_t)size, "%s", line);
        return buffer;
    }
    return NULL;
}

Status case_parse(Text *text, const char *folder, FileSource source, Case *spec) {
    *spec = (Case){.file = memory_format("%s", text->file)};
    Reader reader = {.spec = spec, .text = text, .folder = folder, .source = source, .rest = text->content};
    ini_parse_stream(next_line, &reader, take_entry, &reader);
    const Status status = failure_at(reader.status, reader.origin);
    free(reader.origin);
    return status;
}

/* A pipe such as /dev/fd/63 has no folder of its own. */
static char *folder_of(const char *path) {
    const bool pipe = !path || strncmp(path, "/dev/fd/", 8) == 0 || strcmp(path, "/dev/stdin") == 0;
    const char *slash = pipe ? NULL : strrchr(path, '/');
    return memory_format("%.*s", slash ? (int)(slash + 1 - path) : 0, slash ? path : "");
}

Status case_read(const char *path, Case *spec) {
    *spec = (Case){0};
    if (path && strcmp(path, "-") == 0) path = NULL;
    SCOPED_BY(text_release) Text text = {0};
    TRY(text_read(path, &text));
    SCOPED char *folder = folder_of(path);
    return case_parse(&text, folder, bytes_read, spec);
}
