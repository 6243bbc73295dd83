/* Point clouds as scanners save them, in XYZ, PTS, ASC and the like. They differ from tables in their
 * comments and headers after // or %, lines that count the points, missing points, and unnamed columns after
 * z. */
#include "case/shape/formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Whether the table's reader might take the line for a header: a comment must have a z that is in no word. */
static bool may_be_header(const char *line) {
    for (const char *at = line + 1; *line == '#' && *at; at++)
        if (tolower((unsigned char)*at) == 'z' && !isalpha((unsigned char)at[-1]) &&
            !isalpha((unsigned char)at[1]))
            return true;
    return *line != '#' && (strpbrk(line, "zZ") || strstr(line, "Points:"));
}

/* Passes over three cells, and says if one of them is missing. A comma may be a decimal mark if something
 * else parts the cells. */
static char *skip_point(char *line, bool *missing) {
    const size_t first = strcspn(line, " \t;");
    const bool by_commas =
        !line[first] || line[first - 1] == ',' || line[first + strspn(line + first, " \t")] == ',';
    const char *separators = by_commas ? " \t;," : " \t;";
    for (size_t k = 0; k < 3; k++) {
        line += strspn(line, separators);
        char *end = NULL;
        const bool finite = isfinite(strtod(line, &end));
        line += strcspn(line, separators);
        *missing |= !finite && end == line;
    }
    return line;
}

static bool is_count(const char *line) {
    line += strspn(line, "0123456789");
    return !line[strspn(line, " \t")];
}

/* Whether this line and the next start with running numbers, which are no coordinate. */
static bool is_numbered(const char *line, const char *next) {
    char *end = NULL, *next_end = NULL;
    const long number = strtol(line, &end, 10), next_number = strtol(next, &next_end, 10);
    return (number == 0 || number == 1) && next_number == number + 1 && end > line && *end != '.' &&
           *next_end != '.';
}

size_t cloud_to_table(char *text) {
    size_t left_out = 0;
    bool first = true, bare = true; /* the second if the columns have no names, and x, y and z lead */
    for (char *line = text + strspn(text, " \t\n"), *end = NULL; *line; line = end + strspn(end, " \t\n")) {
        end = strchrnul(line, '\n');
        const char line_end = *end;
        *end = '\0';
        if (strncmp(line, "//", 2) == 0) memcpy(line, (char[]){'#', ' '}, 2);
        if (*line == '%' || is_count(line)) *line = '#';
        const bool comment = *line == '#' || *line == ';';
        if (may_be_header(line) || (first && line_end && is_numbered(line, end + 1))) bare = false;
        first = first && comment;
        bool missing = false;
        char *rest = comment ? end : skip_point(line, &missing);
        if (missing) rest = line;
        if (missing || bare) memset(rest, ' ', (size_t)(end - rest));
        left_out += missing;
        *end = line_end;
    }
    return left_out;
}
