/* Words as people type them. */
#ifndef CASE_WORDS_H
#define CASE_WORDS_H

#include <stdbool.h>
#include <stddef.h>

#define DIGITS "0123456789"
#define LOWER_CASE "abcdefghijklmnopqrstuvwxyz"

/* The two signs of a product that plain text keeps, since they tell a pasted number from typed arithmetic. */
#define TIMES_SIGN "\u00d7"
#define DOT_SIGN "\u00b7"

/* These two work in place. The first drops every kind of space at both ends, and the second one pair
 * of straight or curly quotes around the whole. */
char *words_trim(char *text);
char *words_unquote(char *text);
/* Just past the quoted passage that the text starts with; the text itself if there is none. */
const char *words_skip_quoted(const char *text);

/* A new, trimmed string in lower case, with ASCII in place of other typographic signs and of full-width
 * forms, and "^(-12)" for a run of superscripts. */
char *words_plain(const char *text);
/* The same, with one "_" for each run of spaces or hyphens. */
char *words_identifier(const char *text);

/* Whether a token comes after *at, which then moves past it; and whether one comes before `at` in a text.
 * Spaces may lie between. */
bool words_take(const char **at, const char *token);
bool words_follows(const char *text, const char *at, const char *token);

/* Keeps, of the words offered, the one that `typed` is most likely a slip for, if any is close. */
typedef struct {
    const char *typed, *best;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *word);

#endif
