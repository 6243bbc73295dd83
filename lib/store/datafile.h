/* What every data file holds: the case, the design, and the optimiser's state if there is any. */
#ifndef STORE_DATAFILE_H
#define STORE_DATAFILE_H

#include <stdint.h>

#include "base/options.h"
#include "case/case.h"
#include "optimize/descent.h"
#include "store/reader.h"
#include "store/writer.h"

typedef enum {
    FILE_DESIGN,
    FILE_FLOW,
    FILE_FORWARD,
    FILE_PARTIAL,
    FILE_ADJOINT,
    FILE_GRADIENT,
    FILE_RESULT,
    FILE_CHECK
} FileKind;

const char *file_kind_name(FileKind kind);

/* All zeros is empty. It must not move once it is filled. */
typedef struct {
    FileKind kind;
    Reader *reader; /* for the results in the file; NULL in a new design */
    char *history;
    Case spec;
    Setup setup;
    Design design;
    Descent descent;
    Axes axes;
    double *phi;
    double *points; /* [drop][3][nodes], as stored; NULL when the surfaces follow from the controls */
    /* What has changed since the file was written, by -s or by an edit, in words; NULL for nothing. */
    char *change;
    bool only_controls_changed;
    bool keeps_fixed_steps; /* though the case does not ask for them, since the work was begun in format 1 */
} DataFile;

void datafile_release(DataFile *file);

/* Both refuse a case that does not fit in memory: with `solves`, one whose flow would not. Release the
 * file whether or not they fail. datafile_create takes the surfaces from the file `from` unless that is
 * NULL. */
Status datafile_create(const char *case_path, const TextList *settings, const char *from, DataFile *file);
Status datafile_load(const char *path, const TextList *settings, bool solves, DataFile *file);

/* Follows a change of the design's degree or grid. The writer's axes follow too, unless it is NULL. */
void datafile_follow_grid(DataFile *file, Writer *writer);

/* Makes the steps fixed, as all were in format 1, for this file and those that follow from it. */
void datafile_keep_fixed_steps(DataFile *file);

/* For a tool that will compute from the design alone: fails if it is unsound or out of bounds, or if it
 * was changed in the middle of an optimisation. A changed result starts a new optimisation. */
Status datafile_take_design(DataFile *file);
/* For a tool that builds on the file's results: fails if they no longer belong to the design. */
Status datafile_take_results(const DataFile *file);
/* The failure for a file that has not reached the stage `needed`, naming the tool to run first. */
Status datafile_too_early(const DataFile *file, FileKind needed);
/* Fails, saying how to add one, if there is no control. */
Status datafile_require_controls(const DataFile *file);

/* The number of times in /forward; 0 without a run. */
size_t datafile_times(const DataFile *file);
/* A new array [drop][3][modes]: the last surfaces of a run, or else the design's. */
Status datafile_latest_modes(const DataFile *file, double **modes);
/* Likewise the effects' fields, [field][drop][nodes]. */
Status datafile_latest_fields(const DataFile *file, double **values);

/* Stands for the values in the case and the first surfaces, but not for optimize.iterations. */
uint64_t datafile_fingerprint(const DataFile *file, bool with_surfaces);

/* Writes all that it holds, as `kind`, with `command` added to the history. */
void datafile_put(const DataFile *file, FileKind kind, const char *command, Writer *writer);
/* Copies what the file has of a group, such as "/flow", without its bulk. */
Status datafile_carry(const DataFile *file, const char *group, Writer *writer);

#endif
