#include "case/csv.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "case/columns.h"
#include "case/expression.h"
#include "case/header.h"
#include "case/row.h"
#include "case/value.h"
#include "case/words.h"

/* What the cells so far say about a point or a comma. */
typedef struct {
    bool decimal;     /* in some cell it can only be the decimal mark */
    size_t line;      /* of the first cell in which it may also group thousands, as in 1,250; else 0 */
    char example[12]; /* that cell */
} Mark;

typedef struct {
    const Text *text;
    TableKind kind;
    Header header;
    Row row;
    size_t line;
    Mark point, comma;
    /* Of the first cell of a column with a unit, and without one. */
    size_t unit_line[MAX_COLUMNS], bare_line[MAX_COLUMNS];
} Reader;

static void note_mark(Mark *mark, const char *cell, const char *at, size_t line) {
    const char *digits = cell + (*cell == '-' || *cell == '+');
    const size_t before = strspn(digits, DIGITS);
    const bool grouping = digits + before == at && before >= 1 && before <= 3 && *digits != '0' &&
                          strspn(at + 1, DIGITS) == 3 && !((at[4] == 'e' || at[4] == 'd') && at[5]);
    if (!grouping) mark->decimal = true;
    if (!grouping || mark->line > 0) return;
    mark->line = line;
    snprintf(mark->example, sizeof mark->example, "%s", cell);
}

/* A point is a decimal mark unless commas are, and a comma is one where the rest of the file says so. */
static Status check_marks(const Reader *reader) {
    const Mark *point = &reader->point, *comma = &reader->comma, *doubt = NULL;
    if (point->line > 0 && (comma->decimal || comma->line > 0)) doubt = point;
    if (comma->line > 0 && !comma->decimal && (point->decimal || reader->header.separator != ';'))
        doubt = comma;
    if (!doubt) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s:%zu: '%s' may be a decimal or a number in thousands; write every decimal with a "
                "point, and no mark between thousands",
                reader->text->file, doubt->line, doubt->example);
}

/* A spreadsheet's 2024-01-05 or 1/5/24 would otherwise pass for arithmetic. */
static bool looks_like_date(const char *cell) {
    const char *first = cell + strspn(cell, DIGITS);
    if (first == cell || (*first != '-' && *first != '/')) return false;
    const char *second = first + 1 + strspn(first + 1, DIGITS);
    return *second == *first && isdigit((unsigned char)second[1]);
}

static Status read_number(Reader *reader, const char *cell, double *number, Measure *measure) {
    SCOPED char *plain = words_plain(cell);
    char *point = strchr(plain, '.'), *comma = strchr(plain, ',');
    if (looks_like_date(plain)) return FAIL(STATUS_BAD_INPUT, "it is a date; format the column as numbers");
    if (*plain == '(' && strcmp(plain + 1 + strspn(plain + 1, DIGITS ".,e-"), ")") == 0)
        return FAIL(STATUS_BAD_INPUT, "brackets may stand for a minus sign; write the sign, and no brackets");
    if (comma && (point || strchr(comma + 1, ',')))
        return FAIL(STATUS_BAD_INPUT, "write it with one decimal mark, and none between thousands");
    if (point) note_mark(&reader->point, plain, point, reader->line);
    if (comma) {
        note_mark(&reader->comma, plain, comma, reader->line);
        *comma = '.';
    }
    return value_parse_number(plain, number, measure);
}

/* A cell with a unit of its own comes in SI, and is put into the unit of its column. */
static Status read_quantity(Reader *reader, size_t column, const char *cell, double *number) {
    const char *name = reader->header.names[column], *unit = reader->header.units[column];
    Measure measure = {0};
    TRY(read_number(reader, cell, number, &measure));
    size_t *first = measure.has_unit ? &reader->unit_line[column] : &reader->bare_line[column];
    if (*first == 0 && (measure.has_unit || (*number != 0 && isfinite(*number)))) *first = reader->line;
    if (!unit && reader->unit_line[column] > 0 && reader->bare_line[column] > 0 && column_si_unit(name))
        return FAIL(STATUS_BAD_INPUT,
                    "line %zu has a unit in this column, and line %zu has none; give the unit in every "
                    "cell, or in the heading",
                    reader->unit_line[column], reader->bare_line[column]);
    if (measure.has_unit) {
        TRY(unit_check_case(cell));
        TRY(expression_check_unit(measure, column_si_unit(name)));
    }
    if (!unit || !(measure.has_unit || (column_is_in_degrees(unit) && column_is_in_degrees(cell))))
        return STATUS_OK;
    double factor = 1;
    TRY(column_factor(name, unit, &factor));
    *number /= factor;
    return STATUS_OK;
}

/* What trackers and spreadsheets write where they have no value. */
static bool marks_a_hole(const char *cell) {
    static const char *const MARKS[] = {"nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--"};
    for (size_t i = 0; i < COUNT_OF(MARKS); i++)
        if (strcasecmp(cell, MARKS[i]) == 0) return true;
    return false;
}

static Status read_cell(Reader *reader, size_t column, const char *cell, double *number) {
    const char *name = reader->header.names[column];
    const bool required = column < reader->header.required;
    *number = NAN;
    if (marks_a_hole(cell) && reader->kind == TABLE_MEASURED && !required) return STATUS_OK;
    if (marks_a_hole(cell) || *cell == '#')
        return FAIL(STATUS_BAD_INPUT, "'%.60s' in column %s stands for no value; give a number%s", cell, name,
                    required ? "" : ", or leave the cell empty");
    if (!*cell)
        return required ? FAIL(STATUS_BAD_INPUT, "the cell of column %s is empty; give it a number", name)
                        : STATUS_OK;
    if (read_quantity(reader, column, cell, number) != STATUS_OK)
        return FAIL(STATUS_BAD_INPUT, "cannot read '%.60s' in column %s as a number: %s", cell, name,
                    failure_message());
    if (required && !isfinite(*number))
        return FAIL(STATUS_BAD_INPUT, "'%.60s' in column %s is not a finite number", cell, name);
    return STATUS_OK;
}

/* A comment may follow a number or the last cell, but its signs may be part of a name. */
static void cut_comment(const Header *header, Row *row) {
    for (size_t i = 0; i < row->filled; i++) {
        char *sign = cell_comment(row->cells[i]);
        if (!sign) continue;
        const bool spreadsheet_error = sign == row->cells[i] && sign[1] != ' ';
        if (i < header->cells && (header->roles[i] < 0 || spreadsheet_error)) continue;
        row_cut(row, i, sign);
        if (header->separator == ' ' && row->filled == i) row->count--;
    }
}

/* Between spaces, "2 ms" is one cell if the row would otherwise have too many. */
static void join_units(const Header *header, Row *row) {
    for (size_t i = 1; i <= header->cells && row->filled > header->cells; i++)
        if (header->roles[i - 1] >= 0 && !strchr(DIGITS "+-.", *row->cells[i]) &&
            column_is_a_unit(row->cells[i]))
            row_join(row, i);
}

static Status check_cell_count(const Header *header, Row *row) {
    if (row->unclosed) return FAIL(STATUS_BAD_INPUT, "a quote is never closed");
    if (header->separator == ' ') join_units(header, row);
    cut_comment(header, row);
    const size_t count = row->filled > header->cells ? row->filled : row->count;
    if (row->filled <= header->cells && count >= header->cells) return STATUS_OK;
    const char *advice = count < header->cells ? "give every cell, with its separator even if it is empty"
                         : header->separator == ','
                             ? "write decimals with a point, and quote a name that has a comma"
                             : "give every column a heading";
    return FAIL(STATUS_BAD_INPUT, "the row has %zu cell%s, but the table has %zu columns; %s", count,
                count == 1 ? "" : "s", header->cells, advice);
}

/* What people put above and below the data, and which must not pass for data. */
static Status check_is_data(const Header *header, const Row *row, bool first) {
    static const char *const SUMMARIES[] = {"total", "totals", "grand total", "sum", "average"};
    size_t worded = 0;
    for (size_t i = 0; i < row->filled && i < header->cells; i++) {
        const char *cell = row->cells[i];
        for (size_t j = 0; j < COUNT_OF(SUMMARIES); j++)
            if (strcasecmp(cell, SUMMARIES[j]) == 0)
                return FAIL(STATUS_BAD_INPUT,
                            "'%s' marks a summary; delete the row, or rename it if it is data", cell);
        if (first && header->roles[i] >= 0 && *cell && !strpbrk(cell, DIGITS) && !strcasestr(cell, "pi") &&
            (header->required > 1 || header->roles[i] == 0))
            worded++;
    }
    if (worded < header->required) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "words stand where numbers should; delete the row, or if it holds units, "
                                  "give one for each column, as in mm, or - for none");
}

static Status read_row(Reader *reader, Table *table) {
    const Header *header = &reader->header;
    TRY(check_is_data(header, &reader->row, table->rows == 0));
    TRY(check_cell_count(header, &reader->row));
    const size_t row = table->rows++;
    table->values = memory_grow(table->values, row, table->columns * sizeof *table->values);
    table->lines = memory_grow(table->lines, row, sizeof *table->lines);
    table->lines[row] = reader->line;
    for (size_t i = 0; i < header->cells; i++) {
        if (header->roles[i] != CELL_LABEL) continue;
        table->labels = memory_grow(table->labels, row, sizeof *table->labels);
        table->labels[row] = memory_format("%s", reader->row.cells[i]);
        text_warn_of_guess(reader->text, reader->line, table->labels[row]);
    }
    for (size_t i = 0; i < header->cells; i++) {
        if (header->roles[i] < 0) continue;
        const size_t column = (size_t)header->roles[i];
        TRY(read_cell(reader, column, reader->row.cells[i], &table->values[row * table->columns + column]));
    }
    return STATUS_OK;
}

/* Where the first column is text, "#7" may be a name as well as a row that was commented out. */
static Status check_comment(Reader *reader, const char *line) {
    const Header *header = &reader->header;
    if (header->roles[0] >= 0 || line[0] != '#' || !isdigit((unsigned char)line[1])) return STATUS_OK;
    row_split(line, header->separator, false, &reader->row);
    if (reader->row.count < header->cells) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "'%.60s' may be a name or a comment; quote a name, or put a space after the #",
                reader->row.cells[0]);
}

static Status read_rows(Reader *reader, Table *table) {
    const Header *header = &reader->header;
    reader->line = header->line;
    for (const char *line = header->body; *line;) {
        if (line_is_idle(line, header->separator)) {
            TRY(check_comment(reader, line));
            line = line_after(line);
            reader->line++;
            continue;
        }
        line = row_split(line, header->separator, true, &reader->row);
        if (reader->row.filled > 0) TRY(read_row(reader, table));
        if (reader->kind == TABLE_DROPS && table->rows > MAX_DROPS)
            return FAIL(STATUS_BAD_INPUT, "more drops than the limit of %d", MAX_DROPS);
        reader->line += reader->row.lines;
    }
    return STATUS_OK;
}

/* A column whose cells alone have units is in SI. */
static void copy_units(const Reader *reader, Table *table) {
    const char *units[MAX_COLUMNS];
    bool any = false;
    for (size_t i = 0; i < table->columns; i++) {
        units[i] = reader->header.units[i];
        if (reader->unit_line[i] > 0) table->cell_unit_line = reader->unit_line[i];
        if (reader->unit_line[i] > 0 && !units[i]) units[i] = column_si_unit(table->names[i]);
        any |= units[i] != NULL;
    }
    if (!any) return;
    table->header_line = reader->header.unit_line;
    table->units = NEW(char *, table->columns);
    for (size_t i = 0; i < table->columns; i++)
        table->units[i] = memory_format("%s", units[i] ? units[i] : "");
}

static Status read_table(Reader *reader, Table *table) {
    const char *file = reader->text->file;
    TRY(header_find(reader->text, reader->kind, &reader->header));
    table->file = memory_format("%s", file);
    table->columns = reader->header.columns;
    table->names = NEW(char *, table->columns);
    for (size_t i = 0; i < table->columns; i++)
        table->names[i] = memory_format("%s", reader->header.names[i]);

    if (read_rows(reader, table) != STATUS_OK) return failure_at_line(STATUS_BAD_INPUT, file, reader->line);
    if (table->rows == 0)
        return FAIL(STATUS_BAD_INPUT, "%s:%zu: the table has no rows below its header", file,
                    reader->header.line - 1);
    copy_units(reader, table);
    return check_marks(reader);
}

Status csv_parse(const Text *text, TableKind kind, Table *table) {
    *table = (Table){0};
    Reader reader = {.text = text, .kind = kind};
    const Status status = read_table(&reader, table);
    row_release(&reader.row);
    header_release(&reader.header);
    if (status != STATUS_OK) table_release(table);
    return status;
}

Status csv_read(const char *path, TableKind kind, Table *table) {
    SCOPED_BY(text_release) Text text = {0};
    *table = (Table){0};
    TRY(text_read(path, &text));
    return csv_parse(&text, kind, table);
}
