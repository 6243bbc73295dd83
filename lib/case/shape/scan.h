/* Words and numbers in the text of a mesh. */
#ifndef CASE_SHAPE_SCAN_H
#define CASE_SHAPE_SCAN_H

#include <stdbool.h>
#include <stddef.h>

#include "base/status.h"
#include "base/vec3.h"

/* The text ends with a zero byte. */
typedef struct {
    const char *at;
    size_t line;
} Scanner;

/* Passes over blanks, and says whether the line has no more. A backslash at its end continues it, and #
 * starts a comment. */
bool scan_line_ends(Scanner *scanner);

/* Moves to the first word of the next line that has any; false at the end of the text. scan_more does so only
 * if this line has no more. */
bool scan_next_line(Scanner *scanner);
bool scan_more(Scanner *scanner);

/* Takes the next word of the line if it is this one, in any letter case; or whatever it is. */
bool scan_word(Scanner *scanner, const char *word);
void scan_skip_word(Scanner *scanner);

/* The next of the line. A failure is STATUS_BAD_INPUT. */
Status scan_number(Scanner *scanner, double *number);
Status scan_point(Scanner *scanner, Vec3 *point);
Status scan_count(Scanner *scanner, size_t *count);
Status number_as_count(double number, size_t *count);

#endif
