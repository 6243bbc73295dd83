/* The frame of every tool: start-up, the common options, the message and the exit status. */
#ifndef RUN_JOB_H
#define RUN_JOB_H

#include "store/datafile.h"

/* One run of a tool. The frame releases all of it. */
typedef struct {
    const char *input, *output; /* NULL when not given */
    TextList settings;          /* from -s */
    char *command;              /* for the history */
    bool solves;
    DataFile file;
    Writer *writer;
} Job;

enum {
    TOOL_SOLVES = 1,  /* needs the memory of a flow solve */
    TOOL_PARALLEL = 2 /* shares its work among MPI ranks */
};

typedef struct {
    Usage usage;             /* with the tool's own options only */
    const char *output_help; /* for -o; NULL for the usual words */
    unsigned traits;
    Status (*run)(Job *job);
} Tool;

/* Returns the exit status. A failure with an empty message prints nothing. */
int tool_main(const Tool *tool, int argc, char **argv);

/* Under MPI every rank calls these together, and all get the same status. */

/* Opens the HDF5 output, so that a bad one shows before any work. */
Status job_open_output(Job *job);
/* Loads the input into job->file. */
Status job_load(Job *job);
/* Both of those. */
Status job_begin(Job *job);
/* Loads the input only to show it, with a warning if an edit has left its results behind. */
Status job_view(Job *job);
/* The writer, with the file's axes. */
Writer *job_writer(Job *job);
/* Adds the file to what has been written, and makes it the output. */
Status job_save(Job *job, FileKind kind);

#endif
