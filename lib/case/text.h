/* Text files as people save them. */
#ifndef CASE_TEXT_H
#define CASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/status.h"

enum { TEXT_MAX_MEBIBYTES = 512 };

/* A whole file, with a zero byte after its end. Release it in any case. */
typedef struct {
    char *data;
    size_t size;
} Bytes;

/* A NULL path is standard input. */
Status bytes_read(const char *path, Bytes *bytes);
void bytes_release(const Bytes *bytes);

typedef struct {
    char *file;    /* for messages */
    char *content; /* UTF-8, with "\n" between lines and no other control character but tab */
    bool guessed;  /* some bytes were not UTF-8, and were taken as Windows-1252, which extends Latin-1 */
} Text;

/* Both accept UTF-8, UTF-16 and UTF-32 with any line ends, and leave nothing to release on failure.
 * A NULL path is standard input. */
Status text_read(const char *path, Text *text);
Status text_decode(const char *file, const char *bytes, size_t size, Text *text);
void text_release(Text *text);

/* Warns if this name, from the given line, depends on a guess of the encoding. */
void text_warn_of_guess(const Text *text, size_t line, const char *name);

/* Puts "origin: " before the message of a failure, and passes any status on. */
Status failure_at(Status status, const char *origin);
/* Likewise "file:line", or the file alone if the line is 0. */
Status failure_at_line(Status status, const char *file, size_t line);

#endif
