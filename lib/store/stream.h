/* Inputs and outputs as seekable files, whatever the user named. An output appears whole or not at all:
 * a regular file is written beside its target and renamed, and what goes to a pipe or a device rests in
 * a nameless file under TMPDIR until it is complete. A path of NULL or "-" is the standard stream. */
#ifndef STORE_STREAM_H
#define STORE_STREAM_H

#include <stdbool.h>
#include <stdio.h>

#include "base/status.h"

bool stream_is_standard(const char *path);
/* The path, or "standard input". */
const char *input_name(const char *path);

/* A descriptor, for the caller to close, with the whole input from offset 0. */
Status input_open(const char *path, int *descriptor);

typedef struct {
    int descriptor;  /* write here */
    char *name;      /* for messages */
    char *target;    /* the regular file to replace, with links followed; NULL for a pipe or a device */
    char *temporary; /* the file's name until then; NULL while it has none */
    int sink;        /* the pipe or device, or -1 */
} Output;

/* Fails at once if the output cannot be written, or if it is binary and would go to a terminal.
 * Release the output in any case; without a commit that leaves no trace. */
Status output_open(const char *path, bool binary, Output *output);
Status output_commit(Output *output);
void output_release(Output *output);

/* A new string: the regular file that an output to `path` would replace. NULL for a pipe or a device. */
char *output_target(const char *path);
/* Sends a regular file to another name in its target's folder. */
void output_divert(Output *output, const char *path);

/* Fails if an output to `path` would replace `input`, a file that cannot be had back from it. */
Status output_check_spares(const char *path, const char *input);
/* Fails if nobody reads the pipe any more. */
Status output_check_reader(const Output *output);
/* Fails if a file of this size would pass the free space or the process's file-size limit. */
Status output_check_room(const Output *output, double bytes);
/* The failure for a write that set errno to `error`. */
Status output_failure(const Output *output, int error);

/* Has `print` write to a stream, which becomes the output unless something fails. */
typedef Status Printer(FILE *stream, const void *context);
Status output_print(const char *path, Printer *print, const void *context);

#endif
