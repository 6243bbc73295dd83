#include "case/header.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "case/columns.h"
#include "case/key_table.h"
#include "case/row.h"
#include "case/value.h"
#include "case/words.h"

/* In this order, since a comma may be a decimal mark beside the first two, and spaces may pad any. */
static const char SEPARATORS[] = "\t;, ";

bool line_is_idle(const char *line, char separator) {
    static const char *const ERRORS[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
    line += strspn(line, separator == '\t' ? " " : " \t");
    /* A spreadsheet's error in the first cell must not pass for a comment. */
    for (size_t i = 0; *line == '#' && i < COUNT_OF(ERRORS); i++)
        if (strncmp(line, ERRORS[i], strlen(ERRORS[i])) == 0) return false;
    return !*line || *line == '\n' || *line == '#' || (*line == ';' && separator != ';') ||
           strncmp(line, "```", 3) == 0;
}

/* NumPy and gnuplot write their headers as comments, and so, with their own marks, do MATLAB and
 * CloudCompare. */
static const char *skip_comment_mark(const char *line) {
    const char *start = line + strspn(line, " ");
    const size_t mark = strspn(start, "#%/");
    return mark > 0 ? start + mark : line;
}

static bool has_open_bracket(const char *cell) {
    long depth = 0;
    for (; *cell; cell++) depth += (strchr("([{", *cell) != NULL) - (strchr(")]}", *cell) != NULL);
    return depth > 0;
}

/* Between spaces, "t [ms]", "t / ms" and "[Pa s]" are each one cell. */
static void join_units(Row *row, bool to_names) {
    for (size_t i = 1; i < row->filled;) {
        const char *last = row->cells[i - 1], *cell = row->cells[i];
        const bool joint = *last && *cell && (strchr("([{/", *cell) || last[strlen(last) - 1] == '/');
        if (has_open_bracket(last) || (to_names && joint))
            row_join(row, i);
        else
            i++;
    }
}

/* True if the line is a comment. */
static bool split_heading(const ColumnSet *set, const char *line, char separator, Row *row) {
    const char *start = skip_comment_mark(line);
    row_split(start, separator, false, row);
    if (separator == ' ') join_units(row, true);
    /* "z # up" has a comment, and so has "z", "#", "up" between spaces; "Drop #" is a heading. */
    for (size_t i = 1; i < row->filled; i++) {
        char *sign = cell_comment(row->cells[i]);
        if (!sign) continue;
        if (sign == row->cells[i] ? separator == ' ' : heading_read(set, row->cells[i]).column < set->count)
            row_cut(row, i, sign);
    }
    return start != line;
}

static const char *skip_idle(const char *line, size_t *number) {
    for (; *line && line_is_idle(line, ','); ++*number) line = line_after(line);
    return line;
}

/* A comment may mention the columns in passing, and then has another length than the rows. */
static bool fits_rows(const char *comment, char separator, size_t cells, Row *row) {
    row_split(skip_idle(comment, &(size_t){0}), separator, false, row);
    return row->filled == cells;
}

/* How well a line would do as the header; 0 if not at all. */
static size_t header_merit(const ColumnSet *set, const char *line, char separator, Row *row) {
    const bool comment = split_heading(set, line, separator, row);
    bool seen[MAX_COLUMNS + 1] = {false};
    size_t known = 0, required = 0;
    for (size_t i = 0; i < row->filled; i++) {
        const size_t index = heading_read(set, row->cells[i]).column;
        if (index == set->count || seen[index]) continue;
        seen[index] = true;
        known++;
        required += index < set->required;
    }
    const bool complete = required == set->required;
    if ((set->required > 1 ? required : known) < 2 || (comment && !complete)) return 0;
    const size_t others = row->filled - known;
    const bool leads = heading_read(set, row->cells[0]).column < set->count;
    if (comment && !leads && !fits_rows(line, separator, row->filled, row)) return 0;
    /* A title may mention them too, but as a sentence. */
    const bool prose = separator == ' ' && others > 0;
    const size_t doubts = others + row->joined;
    return (((2U * !comment + complete) * 2 + !prose) * MAX_COLUMNS + known) * 100 -
           (doubts < 99 ? doubts : 99);
}

static bool is_number(const char *cell) {
    SCOPED char *plain = words_plain(cell);
    char *comma = strchr(plain, ',');
    if (comma) *comma = '.';
    return value_parse_number(plain, &(double){0}, &(Measure){0}) == STATUS_OK;
}

static bool all_numbers(const Row *row) {
    bool numbers = row->filled > 0;
    for (size_t i = 0; numbers && i < row->filled; i++) numbers = is_number(row->cells[i]);
    return numbers;
}

/* The separator by which a line is a row of so many numbers, or 0. */
static char numeric_separator(const char *line, size_t cells, Row *row) {
    for (const char *separator = SEPARATORS; *separator; separator++) {
        row_split(line, *separator, false, row);
        if (row->filled == cells && all_numbers(row)) return *separator;
    }
    return '\0';
}

static Status assume_header(const Text *text, const ColumnSet *set, Row *row, Header *header) {
    header->line = 1;
    header->body = skip_idle(text->content, &header->line);
    if (!*header->body)
        return FAIL(STATUS_BAD_INPUT, "%s: the table is empty; it needs the columns %s", text->file,
                    set->example);
    if (set->count == set->required) header->separator = numeric_separator(header->body, set->count, row);
    if (!header->separator)
        return FAIL(STATUS_BAD_INPUT,
                    "%s:%zu: no header names the columns; put a line such as %s above the numbers",
                    text->file, header->line, set->example);
    header->columns = header->cells = set->count;
    header->roles = NEW(int, header->cells);
    for (size_t i = 0; i < set->count; i++) {
        header->names[i] = set->names[i];
        header->roles[i] = (int)i;
    }
    return STATUS_OK;
}

/* A heading that is close to a column which the table lacks is a slip, and any other is the user's own. */
static Status judge_unknown(const ColumnSet *set, const bool *seen, const char *heading, const char *origin) {
    SCOPED char *name = heading_name(heading);
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < set->count; i++)
        if (!seen[i] && set->names[i] != LABEL_COLUMN) suggestion_offer(&suggestion, set->names[i]);
    const bool of_drops = set->names[set->count - 1] == LABEL_COLUMN;
    /* These come with the tables of drop-info. */
    if (set->names[0][0] == 't' && (!strcmp(name, "drop") || !strcmp(name, "volume"))) return STATUS_OK;
    if (of_drops && (!strcmp(name, KEYS[KEY_PATH].name) || !strcmp(name, "gravity")))
        return FAIL(STATUS_BAD_INPUT,
                    "a table cannot give '%.60s'; set that key in the case file, or rename the column",
                    heading);
    if (suggestion.best)
        return FAIL(STATUS_BAD_INPUT,
                    "unknown column '%.60s'; did you mean '%s'? If not, rename or remove it", heading,
                    suggestion.best);
    if (*heading) report_warning("%s: ignoring the unknown column '%.60s'", origin, heading);
    return STATUS_OK;
}

/* Sets each role to a place in the set. Beside a column "t", one headed "t_min" is something else. */
static Status find_columns(const ColumnSet *set, const Row *row, bool unbracketed, bool *seen, int *roles) {
    for (size_t i = 0; i < row->filled; i++) {
        const Heading heading = heading_read(set, row->cells[i]);
        if (heading.unbracketed != unbracketed) continue;
        const bool known = heading.column < set->count, repeated = known && seen[heading.column];
        if (repeated && !unbracketed)
            return FAIL(STATUS_BAD_INPUT, "the column %s is repeated; keep one of them",
                        set->names[heading.column]);
        roles[i] = known && !repeated ? (int)heading.column : CELL_IGNORED;
        if (known) seen[heading.column] = true;
    }
    return STATUS_OK;
}

static Status set_unit(Header *header, size_t column, const char *typed) {
    SCOPED char *bare = heading_bare_unit(typed);
    const char *unit = words_trim(bare), *name = header->names[column], *known = header->units[column];
    if (!*unit || strcmp(unit, "-") == 0) return STATUS_OK;
    if (column_is_in_degrees(unit) && strcmp(name, QUANTITY_NAMES[QUANTITY_INCLINATION]) != 0)
        return FAIL(STATUS_BAD_INPUT, "the column %s is in degrees; angles are radians, or written as 30*deg",
                    name);
    if (known && strcasecmp(known, unit) != 0)
        return FAIL(STATUS_BAD_INPUT, "the column %s has two units, '%.40s' and '%.40s'; keep one of them",
                    name, known, unit);
    if (!known) header->units[column] = memory_format("%s", unit);
    return STATUS_OK;
}

static Status assign_roles(const ColumnSet *set, const Row *row, const char *origin, Header *header) {
    bool seen[MAX_COLUMNS] = {false};
    header->cells = row->filled;
    header->roles = NEW(int, header->cells);
    TRY(find_columns(set, row, false, seen, header->roles));
    TRY(find_columns(set, row, true, seen, header->roles));
    for (size_t i = 0; i < header->cells; i++)
        if (header->roles[i] == CELL_IGNORED) TRY(judge_unknown(set, seen, row->cells[i], origin));
    int roles[MAX_COLUMNS] = {0};
    for (size_t index = 0; index < set->count; index++) {
        if (!seen[index] && index < set->required)
            return FAIL(STATUS_BAD_INPUT, "the column %s is missing; the header needs %s", set->names[index],
                        set->example);
        if (!seen[index]) continue;
        const bool label = set->names[index] == LABEL_COLUMN;
        roles[index] = label ? CELL_LABEL : (int)header->columns;
        if (!label) header->names[header->columns++] = set->names[index];
    }
    for (size_t i = 0; i < header->cells; i++) {
        if (header->roles[i] != CELL_IGNORED) header->roles[i] = roles[header->roles[i]];
        if (header->roles[i] >= 0)
            TRY(set_unit(header, (size_t)header->roles[i], heading_read(set, row->cells[i]).unit));
    }
    return STATUS_OK;
}

/* A row of data has a number. A remark may have anything, so it counts only if all its words are units. */
static bool is_row_of_units(const Header *header, const Row *row, bool remark) {
    if (row->filled > header->cells || (remark && row->count < header->cells)) return false;
    bool any = false;
    size_t dashes = 0;
    for (size_t i = 0; i < row->filled; i++) {
        SCOPED char *unit = heading_bare_unit(row->cells[i]);
        dashes += !*unit || strcmp(unit, "-") == 0;
        if (header->roles[i] < 0 || !*unit || strcmp(unit, "-") == 0 || strcmp(unit, "1") == 0) continue;
        const bool known = column_is_a_unit(unit);
        if (!remark && strchr(DIGITS "+-.", *row->cells[i])) return false;
        if (!known && (remark || is_number(unit))) return false;
        any |= known || strchr("([{", *row->cells[i]);
    }
    return any || (dashes > 0 && dashes == row->filled);
}

/* Takes the line's units, if it is a row of them. A remark, which is a comment or a title, may start with
 * "units:". */
static Status take_units(const char *line, size_t number, bool remark, Row *row, Header *header) {
    const char *colon = line + strcspn(line, ":\n"),
               *start = remark && *colon == ':' ? colon + 1 : skip_comment_mark(line);
    for (const char *separator = SEPARATORS; *separator; separator++) {
        row_split(start, *separator, false, row);
        if (*separator == ' ') join_units(row, false);
        const bool aligned = *separator == ' '
                                 ? row->count == header->cells
                                 : *separator == header->separator || row->count >= header->cells;
        if (!aligned || !is_row_of_units(header, row, remark)) continue;
        header->unit_line = number;
        for (size_t i = 0; i < row->filled; i++)
            if (header->roles[i] >= 0) TRY(set_unit(header, (size_t)header->roles[i], row->cells[i]));
        break;
    }
    return STATUS_OK;
}

/* Units may stand just above the header, or anywhere between it and the numbers. */
static Status find_units(const char *above, Row *row, Header *header) {
    if (above) TRY(take_units(above, header->line - 2, true, row, header));
    size_t number = header->line;
    for (const char *line = header->body; *line; line = line_after(line), number++) {
        const bool remark = line_is_idle(line, header->separator);
        TRY(take_units(line, number, remark, row, header));
        if (remark) continue;
        row_split(line, header->separator, false, row);
        if (header->unit_line != number && row->filled > 0) break;
        header->body = line_after(line);
        header->line = number + 1;
    }
    return STATUS_OK;
}

static Status read_header(const Text *text, const ColumnSet *set, const char *heading, Row *row,
                          Header *header) {
    const bool comment = split_heading(set, heading, header->separator, row);
    SCOPED char *origin = memory_format("%s:%zu", text->file, header->line);
    TRY(failure_at(assign_roles(set, row, origin, header), origin));
    size_t number = 1;
    const char *above = NULL;
    for (const char *line = text->content; line < heading; above = line, line = line_after(line), number++)
        if (numeric_separator(line, header->cells, row))
            return FAIL(STATUS_BAD_INPUT,
                        "%s:%zu: a row of numbers stands above the header (line %zu); move it below",
                        text->file, number, header->line);
    header->unit_line = header->line++;
    header->body = line_after(heading);
    if (find_units(above, row, header) != STATUS_OK)
        return failure_at_line(STATUS_BAD_INPUT, text->file, header->unit_line);
    /* A header in a comment need not be separated as the numbers are. */
    if (!comment) return STATUS_OK;
    const char separator = numeric_separator(skip_idle(header->body, &number), header->cells, row);
    if (separator) header->separator = separator;
    return STATUS_OK;
}

Status header_find(const Text *text, TableKind kind, Header *header) {
    const ColumnSet set = column_set(kind);
    *header = (Header){.required = set.required};
    SCOPED_BY(row_release) Row row = {0};
    const char *heading = NULL, *line = text->content;
    size_t best = 0;
    for (size_t number = 1; *line && number <= HEADER_SEARCH_LINES; number++, line = line_after(line))
        for (const char *separator = SEPARATORS; *separator; separator++) {
            const size_t merit = header_merit(&set, line, *separator, &row);
            if (merit <= best) continue;
            best = merit;
            heading = line;
            header->separator = *separator;
            header->line = number;
        }
    return heading ? read_header(text, &set, heading, &row, header) : assume_header(text, &set, &row, header);
}

void header_release(Header *header) {
    for (size_t i = 0; i < header->columns; i++) free(header->units[i]);
    free(header->roles);
}
