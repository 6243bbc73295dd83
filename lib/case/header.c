#include "case/header.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "case/columns.h"
#include "case/keys.h"
#include "case/row.h"
#include "case/value.h"
#include "case/words.h"
#include "cost/measurement.h"

/* In this order, since a comma may be a decimal mark beside the first two, and spaces may pad any. */
static const char SEPARATORS[] = "\t;, ";
static const char LABEL[] = "name";
/* In letters alone. The second list is for what stands beside an x, y or z. */
static const char *const SYNONYMS[][2] = {{"time", "t"},
                                          {"r", "radius"},
                                          {"lambda", "viscosityratio"},
                                          {"\u03bb", "viscosityratio"},
                                          {"ca", "capillary"},
                                          {"capillarynumber", "capillary"},
                                          {"momentdeformation", "deformation"}};
static const char *const STEMS[][2] = {{"center", ""},
                                       {"centre", ""},
                                       {"axes", "axis"},
                                       {"angles", "angle"},
                                       {"targetaxes", "targetaxis"},
                                       {"targetangles", "targetangle"}};

enum { LONGEST_COLUMN = 32 };

/* The columns that a kind of table may have. */
typedef struct {
    size_t count, required;
    const char *names[MAX_COLUMNS];
    const char *example;
    char spellings[MAX_COLUMNS][LONGEST_COLUMN];
} Schema;

static Schema schema_of(TableKind kind) {
    if (kind == TABLE_POINTS) return (Schema){3, 3, {"x", "y", "z"}, "x,y,z", {""}};
    if (kind == TABLE_PATH) return (Schema){4, 4, {"t", "x", "y", "z"}, "t,x,y,z", {""}};
    if (kind == TABLE_MEASURED) {
        Schema schema = {1, 1, {"t"}, "t,long,short", {""}};
        for (Quantity quantity = 0; quantity < QUANTITIES; quantity++)
            schema.names[schema.count++] = QUANTITY_NAMES[quantity];
        schema.names[schema.count++] = LABEL;
        return schema;
    }
    Schema schema = {.required = KEYS[KEY_CENTER].count, .example = "x,y,z,radius"};
    for (KeyId id = 1; id < KEY_COUNT; id++)
        for (const char *const *column = KEYS[id].columns; *column; column++)
            schema.names[schema.count++] = *column;
    schema.names[schema.count++] = LABEL;
    return schema;
}

/* A new string: the heading without a unit in brackets, as in "x [mm]". */
static char *column_name(const char *heading) {
    char *bare = memory_format("%.*s", (int)strcspn(heading, "([#;"), heading);
    char *name = words_identifier(words_unquote(words_trim(bare)));
    free(bare);
    return name;
}

static void copy_unit(const char *heading, char unit[LONGEST_UNIT]) {
    const char *opening = heading + strcspn(heading, "([#;");
    const char *closing = *opening == '('   ? strrchr(opening, ')')
                          : *opening == '[' ? strrchr(opening, ']')
                                            : NULL;
    size_t length = 0;
    /* A character is never cut in two. */
    for (size_t end = 1; closing && opening + end < closing && end < LONGEST_UNIT; end++)
        if ((opening[end + 1] & 0xc0) != 0x80) length = end;
    memcpy(unit, opening + (length > 0), length);
    unit[length] = '\0';
}

static const char *translate(const char *word, const char *const pairs[][2], size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(word, pairs[i][0]) == 0) return pairs[i][1];
    return word;
}

/* One spelling for target_x, targetx, target.x and x_target. A name too long for any column gets none. */
static void respell(const char *name, char spelling[LONGEST_COLUMN]) {
    char letters[LONGEST_COLUMN] = "", axis[2] = "", *stem = letters;
    size_t length = 0;
    *spelling = '\0';
    if (strlen(name) >= sizeof letters) return;
    for (; *name; name++)
        if (*name != '_' && *name != '.') letters[length++] = *name;
    if (length > 0 && strchr("xyz", letters[0])) {
        *axis = *stem++;
    } else if (length > 0 && strchr("xyz", letters[length - 1])) {
        *axis = letters[length - 1];
        letters[length - 1] = '\0';
    }
    stpcpy(stpcpy(spelling, *axis ? translate(stem, STEMS, COUNT_OF(STEMS))
                                  : translate(stem, SYNONYMS, COUNT_OF(SYNONYMS))),
           axis);
}

/* The place of a heading in the schema, or schema->count. */
static size_t recognize(const Schema *schema, const char *heading) {
    char *name = column_name(heading), spelling[LONGEST_COLUMN];
    respell(name, spelling);
    free(name);
    size_t index = 0;
    while (index < schema->count && strcmp(schema->spellings[index], spelling) != 0) index++;
    return index;
}

bool line_is_idle(const char *line, char separator) {
    static const char *const ERRORS[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
    line += strspn(line, separator == '\t' ? " " : " \t");
    /* A spreadsheet's error in the first cell must not pass for a comment. */
    for (size_t i = 0; *line == '#' && i < COUNT_OF(ERRORS); i++)
        if (strncmp(line, ERRORS[i], strlen(ERRORS[i])) == 0) return false;
    return !*line || *line == '\n' || *line == '#' || (*line == ';' && separator != ';') ||
           strncmp(line, "```", 3) == 0;
}

/* numpy and gnuplot write their headers as comments. */
static bool split_heading(const Schema *schema, const char *line, char separator, Row *row) {
    const char *start = line + strspn(line, " ");
    row_split(*start == '#' ? start + 1 : line, separator, false, row);
    /* "z # up" has a comment, and so has "z", "#", "up" between spaces; "Drop #" is a heading. */
    for (size_t i = 1; i < row->filled; i++) {
        char *sign = cell_comment(row->cells[i]);
        if (!sign) continue;
        if (sign == row->cells[i] ? separator == ' ' : recognize(schema, row->cells[i]) < schema->count)
            row_cut(row, i, sign);
    }
    return *start == '#';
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
static size_t header_merit(const Schema *schema, const char *line, char separator, Row *row) {
    const bool comment = split_heading(schema, line, separator, row);
    bool seen[MAX_COLUMNS + 1] = {false};
    size_t known = 0, required = 0;
    for (size_t i = 0; i < row->filled; i++) {
        const size_t index = recognize(schema, row->cells[i]);
        if (index == schema->count || seen[index]) continue;
        seen[index] = true;
        known++;
        required += index < schema->required;
    }
    const bool complete = required == schema->required;
    if ((schema->required > 1 ? required : known) < 2 || (comment && !complete)) return 0;
    const size_t others = row->filled - known;
    const bool leads = recognize(schema, row->cells[0]) < schema->count;
    if (comment && !leads && !fits_rows(line, separator, row->filled, row)) return 0;
    /* A title may mention them too, but as a sentence. */
    const bool prose = separator == ' ' && others > 0;
    return (((2U * !comment + complete) * 2 + !prose) * MAX_COLUMNS + known) * 100 -
           (others < 99 ? others : 99);
}

static bool all_numbers(const Row *row) {
    bool numbers = row->filled > 0;
    for (size_t i = 0; numbers && i < row->filled; i++) {
        char *plain = words_plain(row->cells[i]), *comma = strchr(plain, ',');
        if (comma) *comma = '.';
        double number = 0;
        numbers = value_parse_number(plain, &number, NULL) == STATUS_OK;
        free(plain);
    }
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

static Status assume_header(const Text *text, const Schema *schema, Row *row, Header *header) {
    header->line = 1;
    header->body = skip_idle(text->content, &header->line);
    if (!*header->body)
        return FAIL(STATUS_BAD_INPUT, "%s: the table is empty; it needs the columns %s", text->file,
                    schema->example);
    if (schema->count == schema->required)
        header->separator = numeric_separator(header->body, schema->count, row);
    if (!header->separator)
        return FAIL(STATUS_BAD_INPUT,
                    "%s:%zu: no header names the columns; put a line such as %s above the numbers",
                    text->file, header->line, schema->example);
    header->columns = header->cells = schema->count;
    header->roles = NEW(int, header->cells);
    for (size_t i = 0; i < schema->count; i++) {
        header->names[i] = schema->names[i];
        header->roles[i] = (int)i;
    }
    return STATUS_OK;
}

/* A heading that is close to a column which the table lacks is a slip, and any other is the user's own. */
static Status judge_unknown(const Schema *schema, const bool *seen, const char *heading, const char *origin) {
    char *name = column_name(heading);
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < schema->count; i++)
        if (!seen[i] && schema->names[i] != LABEL) suggestion_offer(&suggestion, schema->names[i]);
    const bool of_drops = schema->names[schema->count - 1] == LABEL;
    const bool of_section =
        of_drops && (!strcmp(name, KEYS[KEY_PATH].name) || !strcmp(name, KEYS[KEY_GRAVITY].name));
    /* These come with the tables of drop-info. */
    const bool expected = schema->names[0][0] == 't' && (!strcmp(name, "drop") || !strcmp(name, "volume"));
    free(name);
    if (expected) return STATUS_OK;
    if (of_section)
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

static Status assign_roles(const Schema *schema, const Row *row, const char *origin, Header *header) {
    bool seen[MAX_COLUMNS] = {false};
    header->cells = row->filled;
    header->roles = NEW(int, header->cells);
    for (size_t i = 0; i < header->cells; i++) {
        const char *heading = row->cells[i];
        const size_t index = recognize(schema, heading);
        header->roles[i] = index < schema->count ? (int)index : CELL_IGNORED;
        if (index == schema->count) continue;
        if (seen[index])
            return FAIL(STATUS_BAD_INPUT, "the column %s is repeated; keep one of them",
                        schema->names[index]);
        if (schema->names[index] != QUANTITY_NAMES[QUANTITY_INCLINATION] && column_is_in_degrees(heading))
            return FAIL(STATUS_BAD_INPUT,
                        "the column '%.60s' is in degrees; angles are radians, or written as 30*deg",
                        heading);
        seen[index] = true;
    }
    for (size_t i = 0; i < header->cells; i++)
        if (header->roles[i] == CELL_IGNORED) TRY(judge_unknown(schema, seen, row->cells[i], origin));
    int roles[MAX_COLUMNS] = {0};
    for (size_t index = 0; index < schema->count; index++) {
        if (!seen[index] && index < schema->required)
            return FAIL(STATUS_BAD_INPUT, "the column %s is missing; the header needs %s",
                        schema->names[index], schema->example);
        if (!seen[index]) continue;
        const bool label = schema->names[index] == LABEL;
        roles[index] = label ? CELL_LABEL : (int)header->columns;
        if (!label) header->names[header->columns++] = schema->names[index];
    }
    for (size_t i = 0; i < header->cells; i++) {
        if (header->roles[i] != CELL_IGNORED) header->roles[i] = roles[header->roles[i]];
        if (header->roles[i] >= 0) copy_unit(row->cells[i], header->units[header->roles[i]]);
    }
    return STATUS_OK;
}

static Status read_header(const Text *text, const Schema *schema, const char *heading, Row *row,
                          Header *header) {
    const bool comment = split_heading(schema, heading, header->separator, row);
    char *origin = memory_format("%s:%zu", text->file, header->line);
    const Status status = failure_at(assign_roles(schema, row, origin, header), origin);
    free(origin);
    TRY(status);
    size_t number = 1;
    for (const char *line = text->content; line < heading; line = line_after(line), number++)
        if (numeric_separator(line, header->cells, row))
            return FAIL(STATUS_BAD_INPUT,
                        "%s:%zu: a row of numbers stands above the header (line %zu); move it below",
                        text->file, number, header->line);
    header->line++;
    header->body = line_after(heading);
    /* A header in a comment need not be separated as the numbers are. */
    const char separator =
        (char)(comment ? numeric_separator(skip_idle(header->body, &number), header->cells, row) : '\0');
    if (separator) header->separator = separator;
    return STATUS_OK;
}

Status header_find(const Text *text, TableKind kind, Header *header) {
    Schema schema = schema_of(kind);
    for (size_t i = 0; i < schema.count; i++) respell(schema.names[i], schema.spellings[i]);
    *header = (Header){.required = schema.required};
    Row row = {0};
    const char *heading = NULL, *line = text->content;
    size_t best = 0;
    for (size_t number = 1; *line && number <= HEADER_SEARCH_LINES; number++, line = line_after(line))
        for (const char *separator = SEPARATORS; *separator; separator++) {
            const size_t merit = header_merit(&schema, line, *separator, &row);
            if (merit <= best) continue;
            best = merit;
            heading = line;
            header->separator = *separator;
            header->line = number;
        }
    const Status status = heading ? read_header(text, &schema, heading, &row, header)
                                  : assume_header(text, &schema, &row, header);
    row_release(&row);
    return status;
}
