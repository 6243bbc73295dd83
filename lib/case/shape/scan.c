#include "case/shape/scan.h"

#include <stdlib.h>
#include <string.h>

static size_t word_length(const Scanner *scanner) {
    return strcspn(scanner->at, " \t\r\n");
}

bool scan_line_ends(Scanner *scanner) {
    for (;; scanner->at += 2, scanner->line++) {
        scanner->at += strspn(scanner->at, " \t");
        if (strncmp(scanner->at, "\\\n", 2) != 0) return word_length(scanner) == 0 || *scanner->at == '#';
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
    if (!scan_line_ends(scanner)) scanner->at += word_length(scanner);
}

Status scan_number(Scanner *scanner, double *number) {
    if (scan_line_ends(scanner)) return FAIL(STATUS_BAD_INPUT, "a number is missing");
    char *end = NULL;
    const size_t length = word_length(scanner);
    *number = strtod(scanner->at, &end);
    if (end != scanner->at + length)
        return FAIL(STATUS_BAD_INPUT, "'%.*s' is not a number", length < 20 ? (int)length : 20, scanner->at);
    scanner->at = end;
    return STATUS_OK;
}

Status scan_point(Scanner *scanner, Vec3 *point) {
    TRY(scan_number(scanner, &point->x));
    TRY(scan_number(scanner, &point->y));
    return scan_number(scanner, &point->z);
}
