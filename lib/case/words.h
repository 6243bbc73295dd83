/* Words as people type them. */
#ifndef CASE_WORDS_H
#define CASE_WORDS_H

#include <stddef.h>

/* These two work in place. The first drops every kind of space at both ends, and the second one pair
 * of straight or curly quotes around the whole. */
char *words_trim(char *text);
char *words_unquote(char *text);
/* Just past the quoted passage that the text starts with; the text itself if there is none. */
const char *words_skip_quoted(const char *text);

/* A new, trimmed string in lower case, with ASCII in place of typographic signs and full-width forms. */
char *words_plain(const char *text);
/* The same, with one "_" for each run of spaces or hyphens. */
char *words_identifier(const char *text);

/* Keeps, of the words offered, the one that `typed` is most likely a slip for, if any is close. */
typedef struct {
    const char *typed, *best;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *word);

#endif
