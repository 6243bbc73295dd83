#include "case/shape/scan.h"

#include <stdlib.h>
#include <string.h>

static size_t word_length(const Scanner *scanner) {
    return strcspn(scanner->at, " \t\r\n#\\");
}

bool scan_line_ends(Scanner *scanner) {
    for (;; scanner->line++) {
        scanner->at += strspn(scanner->at, " \t");
        if (*scanner->at != '\\') return word_length(scanner) == 0;
        const char *after = scanner->at + 1 + strspn(scanner->at + 1, " \t");
        if (*after != '\n') return false;
        scanner->at = after + 1;
    }
}

bool scan_next_line(Scanner *scanner) {
    do {
        scanner->at += strcspn(scanner->at, "\r\n");
        if (!*scanner->at) return false;
        scanner->at += strncmp(scanner->at, "\r\n", 2) == 0 ? 2 : 1;
        scanner->line++;
    } while (scan_line_ends(scanner));
    return true;
}

bool scan_more(Scanner *scanner) {
    return !scan_line_ends(scanner) || scan_next_line(scanner);
}

bool scan_word(Scanner *scanner, const char *word) {
    if (scan_line_ends(scanner) || word_length(scanner) != strlen(word) ||
        strncasecmp(scanner->at, word, strlen(word)) != 0)
        return false;
    scan_skip_word(scanner);
    return true;
}

void scan_skip_word(Scanner *scanner) {
    if (!scan_line_ends(scanner)) scanner->at += word_length(scanner) + (*scanner->at == '\\');
}

Status scan_number(Scanner *scanner, double *number) {
    if (scan_line_ends(scanner)) return FAIL(STATUS_BAD_INPUT, "a number is missing");
    char *end = NULL;
    const size_t length = word_length(scanner);
    *number = strtod(scanner->at, &end);
    if (length == 0 || end != scanner->at + length)
        return FAIL(STATUS_BAD_INPUT, "'%.*s' is not a number",
                    (int)fmin((double)strcspn(scanner->at, " \t\r\n"), 20), scanner->at);
    /* Windows prints a value that is not finite as 1.#QNAN, 1.#IND or 1.#INF. */
    if (strncmp(end - 1, ".#QNAN", 6) == 0 || strncmp(end - 1, ".#IN", 4) == 0) {
        *number = NAN;
        end += strcspn(end, " \t\r\n");
    }
    scanner->at = end;
    return STATUS_OK;
}

Status scan_point(Scanner *scanner, Vec3 *point) {
    TRY(scan_number(scanner, &point->x));
    TRY(scan_number(scanner, &point->y));
    return scan_number(scanner, &point->z);
}

Status number_as_count(double number, size_t *count) {
    if (!(number >= 0 && number < 1e15 && number == floor(number)))
        return FAIL(STATUS_BAD_INPUT, "%g is not a count or the number of a vertex", number);
    *count = (size_t)number;
    return STATUS_OK;
}

Status scan_count(Scanner *scanner, size_t *count) {
    double number = 0;
    TRY(scan_number(scanner, &number));
    return number_as_count(number, count);
}
