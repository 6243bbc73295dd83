#include "base/report.h"

#include <ctype.h>
#include <omp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/lines.h"
#include "base/ranks.h"

enum { LINE_SIZE = 8192 };

static const char *tool_name = "dropwise";
static Verbosity level = REPORT_QUIET;

static struct {
    const char *what;
    size_t first;
    double started, drawn;
    bool visible;
} progress;

void report_configure(const char *tool, Verbosity verbosity) {
    tool_name = tool;
    level = verbosity;
}

Verbosity report_set_verbosity(Verbosity verbosity) {
    const Verbosity before = level;
    level = verbosity;
    return before;
}

static void wipe_progress(void) {
    if (progress.visible) fputs("\r\033[K", stderr);
    progress.visible = false;
}

/* A warning as a line without its figures, which differ from run to run. Digits within a name stay. One about
 * an instant names whichever drop was then the worst, so it loses the names too. */
static void strip_figures(const char *text, char gist[LINE_SIZE + 2]) {
    const bool of_instant = strncmp(text, "at t = ", strlen("at t = ")) == 0;
    *gist++ = '\n';
    while (*text) {
        const char *closing = of_instant && strncmp(text, " '", 2) == 0 ? strchr(text + 2, '\'') : NULL;
        if (closing) text = closing;
        const bool word_follows = *text == ' ' || *text == '(';
        *gist++ = *text++;
        char *end = NULL;
        if (word_follows && isdigit((unsigned char)text[*text == '-'])) strtod(text, &end);
        if (end) text = end;
    }
    memcpy(gist, "\n", 2);
}

/* Remembers a warning, and tells whether it is new to this process and to all that share DROPWISE_WARNED. */
static bool is_new(const char *text) {
    static Lines given;
    char gist[LINE_SIZE + 2], line[LINE_SIZE + 2];
    strip_figures(text, gist);
    if (given.text && strstr(given.text, gist)) return false;
    lines_add(&given, "%s", gist);
    const char *path = getenv("DROPWISE_WARNED");
    FILE *shared = path ? fopen(path, "a+") : NULL;
    if (!shared) return true;
    bool found = false;
    rewind(shared);
    while (!found && fgets(line, sizeof line, shared)) found = strcmp(line, gist + 1) == 0;
    if (!found) fputs(gist + 1, shared);
    fclose(shared);
    return !found;
}

/* A message quotes only so many bytes of the input, which may end within a character of UTF-8. Dots replace
 * that. */
static void hide_cut_characters(char *text) {
    for (unsigned char *at = (unsigned char *)text; *at; at++) {
        const size_t length = *at >= 0xf0 ? 4 : *at >= 0xe0 ? 3 : *at >= 0xc0 ? 2 : 1;
        size_t found = 1;
        while (found < length && (at[found] & 0xc0) == 0x80) found++;
        if (found < length) memset(at, '.', found);
    }
}

__attribute__((format(printf, 3, 0))) static void print_line(Verbosity needed, const char *label,
                                                             const char *format, va_list arguments) {
    if (level < needed || ranks_index() != 0) return;
    char text[LINE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    hide_cut_characters(text);
    if (*label && !is_new(text)) return;
    wipe_progress();
    /* One write, so that the tools of a pipeline do not interleave their lines. */
    fprintf(stderr, "%s: %s%s\n", tool_name, label, text);
}

#define DEFINE_REPORTER(name, needed, label)                                                                 \
    void name(const char *format, ...) {                                                                     \
        va_list arguments;                                                                                   \
        va_start(arguments, format);                                                                         \
        print_line(needed, label, format, arguments);                                                        \
        va_end(arguments);                                                                                   \
    }

DEFINE_REPORTER(report_error, REPORT_QUIET, "")
DEFINE_REPORTER(report_warning, REPORT_NORMAL, "warning: ")
DEFINE_REPORTER(report_note, REPORT_NORMAL, "")
DEFINE_REPORTER(report_detail, REPORT_VERBOSE, "")

void report_progress(const char *what, size_t done, size_t total) {
    if (level == REPORT_QUIET || ranks_index() != 0 || !isatty(STDERR_FILENO)) return;
    const double now = omp_get_wtime();
    if (done >= total) {
        wipe_progress();
        progress.what = NULL;
    } else if (what != progress.what || done < progress.first) {
        progress.what = what;
        progress.first = done;
        progress.started = progress.drawn = now;
    } else if (done > progress.first && now - progress.drawn > 0.25) {
        const double pace = (now - progress.started) / (double)(done - progress.first);
        const long left = (long)(pace * (double)(total - done) + 0.5);
        fprintf(stderr, "\r\033[K%s: %zu%% of the %s, %ld:%02ld left", tool_name, 100 * done / total, what,
                left / 60, left % 60);
        progress.drawn = now;
        progress.visible = true;
    }
}
