#include "case/words.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "base/memory.h"

static const char *const SPACES[] = {"\u00a0", "\u2002", "\u2003", "\u2004", "\u2005", "\u2006", "\u2007",
                                     "\u2008", "\u2009", "\u200a", "\u200b", "\u202f", "\u205f", "\u3000"};

/* No replacement here, nor that of a superscript, is more than twice as long as its sign. */
// clang-format off
static const char *const SIGNS[][2] = {
    {"\u2212", "-"}, {"\u2010", "-"}, {"\u2011", "-"}, {"\u2012", "-"}, {"\u2013", "-"}, {"\ufe63", "-"},
    {"\u2a2f", TIMES_SIGN}, {"\u2715", TIMES_SIGN}, {"\u2217", TIMES_SIGN},
    {"\u22c5", DOT_SIGN}, {"\u2219", DOT_SIGN}, {"\u2022", DOT_SIGN},
    {"\u00f7", "/"}, {"\u2215", "/"},
    {"\u00b5", "u"}, {"\u03bc", "u"}, {"\u039c", "u"},
    {"\u03c0", "pi"}, {"\u221e", "inf"}, {"\u00b0", "*deg"}};
// clang-format on

static const char *const SUPERSCRIPTS[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074", "\u2075",
                                           "\u2076", "\u2077", "\u2078", "\u2079", "\u207a", "\u207b"};
static const char SUPERSCRIPT_MEANINGS[] = "0123456789+-";

static const char *const QUOTES[][2] = {{"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}};

/* The length of the prefix, if the text starts with it; else 0. */
static size_t match(const char *text, const char *prefix) {
    return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
}

static size_t space_length(const char *text) {
    if ((unsigned char)*text < 0x80) return *text == ' ' || *text == '\t';
    for (size_t i = 0; i < COUNT_OF(SPACES); i++)
        if (match(text, SPACES[i])) return strlen(SPACES[i]);
    return 0;
}

char *words_trim(char *text) {
    while (space_length(text)) text += space_length(text);
    char *end = text;
    for (char *at = text; *at;) {
        const size_t space = space_length(at);
        at += space ? space : 1;
        if (!space) end = at;
    }
    *end = '\0';
    return text;
}

/* The closing quote of the passage that the text starts with, or NULL. Both quotes have this length. */
static const char *closing_quote(const char *text, size_t *length) {
    for (size_t i = 0; i < COUNT_OF(QUOTES); i++) {
        *length = match(text, QUOTES[i][0]);
        if (*length) return strstr(text + *length, QUOTES[i][1]);
    }
    return NULL;
}

const char *words_skip_quoted(const char *text) {
    size_t length = 0;
    const char *closing = closing_quote(text, &length);
    return closing ? closing + length : text;
}

char *words_unquote(char *text) {
    size_t length = 0;
    const char *closing = closing_quote(text, &length);
    if (!closing || closing[length]) return text;
    text[closing - text] = '\0';
    return text + length;
}

/* The ASCII character that a full-width form (U+FF01 to U+FF5E) stands for, or 0. */
static int narrow_form(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] != 0xef || (bytes[1] != 0xbc && bytes[1] != 0xbd) || bytes[2] < 0x80) return 0;
    const int code = (bytes[1] & 1) * 64 + (bytes[2] & 0x3f);
    return code >= 1 && code <= 0x5e ? code + ' ' : 0;
}

/* The ASCII character that a superscript stands for, which it moves past; or 0. */
static char take_superscript(const char **text) {
    for (size_t i = 0; (unsigned char)**text >= 0x80 && i < COUNT_OF(SUPERSCRIPTS); i++) {
        if (!match(*text, SUPERSCRIPTS[i])) continue;
        *text += strlen(SUPERSCRIPTS[i]);
        return SUPERSCRIPT_MEANINGS[i];
    }
    return '\0';
}

/* Appends a whole run of superscripts as one power, and returns how many bytes it had. */
static size_t append_power(const char *text, char **out) {
    const char *end = text;
    char raised = take_superscript(&end);
    if (!raised) return 0;
    for (*out = stpcpy(*out, "^("); raised; raised = take_superscript(&end)) *(*out)++ = raised;
    *(*out)++ = ')';
    return (size_t)(end - text);
}

/* Appends the plain form of the text's first character, and returns how many bytes that had. */
static size_t append_plain(const char *text, char **out) {
    for (size_t i = 0; (unsigned char)*text >= 0x80 && i < COUNT_OF(SIGNS); i++) {
        if (!match(text, SIGNS[i][0])) continue;
        *out = stpcpy(*out, SIGNS[i][1]);
        return strlen(SIGNS[i][0]);
    }
    const size_t power = append_power(text, out);
    if (power > 0) return power;
    const size_t space = space_length(text);
    const int narrow = narrow_form(text);
    *(*out)++ = (char)tolower(space ? ' ' : narrow ? narrow : (unsigned char)*text);
    return space ? space : narrow ? 3 : 1;
}

char *words_plain(const char *text) {
    char *plain = RESIZE(char, NULL, 2 * strlen(text) + 1), *out = plain;
    while (space_length(text)) text += space_length(text);
    while (*text) text += append_plain(text, &out);
    while (out > plain && out[-1] == ' ') out--;
    *out = '\0';
    return plain;
}

bool words_take(const char **at, const char *token) {
    const char *start = *at + strspn(*at, " ");
    if (match(start, token)) *at = start + strlen(token);
    return match(start, token) > 0;
}

bool words_follows(const char *text, const char *at, const char *token) {
    while (at > text && at[-1] == ' ') at--;
    return (size_t)(at - text) >= strlen(token) && match(at - strlen(token), token);
}

char *words_identifier(const char *text) {
    char *identifier = words_plain(text), *out = identifier;
    for (const char *in = identifier; *in;) {
        const size_t gap = strspn(in, " -");
        *out++ = (char)(gap ? '_' : *in);
        in += gap ? gap : 1;
    }
    *out = '\0';
    return identifier;
}

enum { LONGEST_WORD = 40 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            cost[i][j] = i + j;
            if (i == 0 || j == 0) continue;
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *word) {
    const size_t typed = strlen(suggestion->typed), length = strlen(word), common = smaller(typed, length);
    if (typed > LONGEST_WORD || length > LONGEST_WORD) return;
    const size_t distance = edit_distance(suggestion->typed, typed, word, length);
    const bool cut_or_extended = common >= 4 && strncmp(suggestion->typed, word, common) == 0;
    const size_t allowed = common < 2 ? 0 : common < 6 ? 1 : common < 12 ? 2 : 3;
    if (distance > allowed && !cut_or_extended) return;
    if (!suggestion->best || distance < suggestion->distance)
        *suggestion = (Suggestion){suggestion->typed, word, distance};
}
