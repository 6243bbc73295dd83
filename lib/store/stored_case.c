/* /case/text is the case in INI form, without comments. Line k of /case/origin says, for line k of the
 * text, which table it names and where it was first written. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/lines.h"
#include "base/memory.h"
#include "store/parts.h"

enum { PATH_SIZE = 64, MAX_TABLE_ROWS = 1 << 26, MAX_TABLE_COLUMNS = 1 << 10 };

static const char *table_path(char path[PATH_SIZE], size_t index, const char *member) {
    snprintf(path, PATH_SIZE, "/case/table%zu%s", index, member);
    return path;
}

char *stored_lines(size_t count, char *const *items) {
    Lines lines = {0};
    for (size_t i = 0; i < count; i++) lines_add(&lines, "%s", items[i]);
    return lines.text ? lines.text : NEW(char, 1);
}

static void put_table(const Table *table, size_t index, Writer *writer) {
    char path[PATH_SIZE];
    const size_t cells = table->rows * table->columns;
    SCOPED double *values = NEW(double, cells), *empty = NEW(double, cells);
    bool any_empty = false;
    for (size_t i = 0; i < cells; i++) {
        empty[i] = isnan(table->values[i]) ? 1 : 0;
        if (empty[i] == 0) values[i] = table->values[i];
        any_empty |= empty[i] != 0;
    }
    writer_axes(writer)->length[AXIS_ROW] = table->rows;
    writer_axes(writer)->length[AXIS_COLUMN] = table->columns;
    writer_put(writer, table_path(path, index, "/values"), values);
    if (any_empty) writer_put(writer, table_path(path, index, "/empty"), empty);
    SCOPED char *names = stored_lines(table->columns, table->names),
                *labels = table->labels ? stored_lines(table->rows, table->labels) : NULL,
                *units = table->units ? stored_lines(table->columns, table->units) : NULL;
    if (labels) writer_put_text(writer, table_path(path, index, "/labels"), labels);
    writer_label(writer, table_path(path, index, ""), "file", table->file);
    writer_label(writer, path, "columns", names);
    if (units) writer_label(writer, path, "column_units", units);
    if (table->note) writer_label(writer, path, "note", table->note);
}

static Status add_resolved(void *lines, const char *title, const char *key, const char *value) {
    lines_add(lines, "%s.%s = %s", title, key, value);
    return STATUS_OK;
}

void stored_case_put(const Case *spec, Writer *writer) {
    Lines text = {0}, origin = {0}, resolved = {0};
    for (const CaseSection *section = spec->sections;
         section && section < spec->sections + spec->section_count; section++) {
        lines_add(&text, "[%s]", section->title);
        lines_add(&origin, "%d %s", CASE_NO_TABLE, section->origin);
        for (size_t i = 0; i < section->count; i++) {
            lines_add(&text, "%s = %s", section->entries[i].key, section->entries[i].text);
            lines_add(&origin, "%ld %s", section->entries[i].table, section->entries[i].origin);
        }
    }
    case_describe(spec, add_resolved, &resolved);
    writer_put_text(writer, "/case/text", lines_text(&text));
    writer_put_text(writer, "/case/origin", lines_text(&origin));
    writer_put_text(writer, "/case/resolved", lines_text(&resolved));
    writer_label(writer, "/case", "file", spec->file);
    for (size_t i = 0; i < spec->table_count; i++) put_table(&spec->tables[i], i, writer);
    FREE(resolved.text, origin.text, text.text);
}

/* A new array of the first `count` lines of `text`, which it destroys; those missing are empty. */
static char **split(size_t count, char *text) {
    char **items = NEW(char *, count);
    for (size_t i = 0; i < count; i++) items[i] = memory_format("%s", text ? strsep(&text, "\n") : "");
    return items;
}

static Status load_table(Reader *reader, size_t index, Table *table) {
    char path[PATH_SIZE];
    SCOPED char *names = NULL, *units = NULL, *labels = NULL;
    TRY(reader_measure(reader, table_path(path, index, "/values"), AXIS_ROW, MAX_TABLE_ROWS));
    TRY(reader_measure(reader, path, AXIS_COLUMN, MAX_TABLE_COLUMNS));
    TRY(reader_get_new(reader, path, &table->values));
    TRY(reader_label(reader, table_path(path, index, ""), "file", &table->file));
    TRY(reader_label(reader, path, "columns", &names));
    if (reader_has_label(reader, path, "note")) TRY(reader_label(reader, path, "note", &table->note));
    if (reader_has_label(reader, path, "column_units"))
        TRY(reader_label(reader, path, "column_units", &units));
    if (reader_has(reader, table_path(path, index, "/labels"))) TRY(reader_get_text(reader, path, &labels));
    table->rows = reader_axes(reader)->length[AXIS_ROW];
    table->columns = reader_axes(reader)->length[AXIS_COLUMN];
    table->names = split(table->columns, names);
    if (units) table->units = split(table->columns, units);
    if (labels) table->labels = split(table->rows, labels);
    if (!reader_has(reader, table_path(path, index, "/empty"))) return STATUS_OK;
    SCOPED double *empty = NULL;
    TRY(reader_get_new(reader, path, &empty));
    for (size_t i = 0; i < table->rows * table->columns; i++)
        if (empty[i] != 0) table->values[i] = NAN;
    return STATUS_OK;
}

/* Destroys both texts. */
static bool parse(char *text, char *origins, Case *spec) {
    CaseSection *section = NULL;
    while (text && origins) {
        char *line = strsep(&text, "\n"), *origin = strsep(&origins, "\n"), *equals = strstr(line, " = ");
        const long table = strtol(origin, &origin, 10);
        if (*origin++ != ' ' || table < CASE_NO_TABLE || table >= (long)spec->table_count) return false;
        if (line[0] == '[' && line[strlen(line) - 1] == ']') {
            line[strlen(line) - 1] = '\0';
            section = case_add_section(spec, line + 1, origin);
        } else if (section && equals) {
            *equals = '\0';
            case_add_entry(section, line, equals + strlen(" = "), origin, table);
        } else {
            return false;
        }
    }
    return !text && !origins;
}

Status stored_case_load(Reader *reader, Case *spec) {
    char path[PATH_SIZE];
    TRY(reader_label(reader, "/case", "file", &spec->file));
    for (size_t i = 0; reader_has(reader, table_path(path, i, "")); i++) {
        case_add_table(spec, (Table){0});
        TRY(load_table(reader, i, &spec->tables[i]));
    }
    SCOPED char *text = NULL, *origins = NULL;
    TRY(reader_get_text(reader, "/case/text", &text));
    TRY(reader_get_text(reader, "/case/origin", &origins));
    if (parse(text, origins, spec)) return STATUS_OK;
    return FAIL(
        STATUS_BAD_INPUT,
        "%s: /case was edited and can no longer be read; change the case file and run shgeom, or use -s",
        reader_name(reader));
}
