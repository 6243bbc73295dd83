/* What every stage file holds: the case, the design, and the optimiser's state if there is any. */
#ifndef IO_STAGE_STAGE_H
#define IO_STAGE_STAGE_H

#include <stdint.h>

#include "base/options.h"
#include "io/case/case.h"
#include "io/hdf5/reader.h"
#include "io/hdf5/writer.h"
#include "optimize/descent.h"

typedef enum {
    STAGE_DESIGN,
    STAGE_FLOW,
    STAGE_FORWARD,
    STAGE_PARTIAL,
    STAGE_ADJOINT,
    STAGE_GRADIENT,
    STAGE_RESULT,
    STAGE_CHECK
} StageKind;

const char *stage_name(StageKind kind);

/* All zeros is empty. A stage must not move once it is filled. */
typedef struct {
    StageKind kind;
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
} Stage;

void stage_release(Stage *stage);

/* Both refuse a case that does not fit in memory: with `solves`, one whose flow would not. Release the
 * stage whether or not they fail. stage_create takes the surfaces from the file `from` unless that is
 * NULL. */
Status stage_create(const char *case_path, const TextList *settings, const char *from, Stage *stage);
Status stage_load(const char *path, const TextList *settings, bool solves, Stage *stage);

/* For a tool that will compute from the design alone: fails if it is unsound or out of bounds, or if it
 * was changed in the middle of an optimisation. A changed result starts a new optimisation. */
Status stage_take_design(Stage *stage);
/* For a tool that builds on the file's results: fails if they no longer belong to the design. */
Status stage_take_results(const Stage *stage);
/* The failure for a file that has not reached the stage `needed`, naming the tool to run first. */
Status stage_too_early(const Stage *stage, StageKind needed);
/* Fails, saying how to add one, if there is no control. */
Status stage_require_controls(const Stage *stage);

/* The number of times in /forward; 0 without a run. */
size_t stage_times(const Stage *stage);
/* A new array [drop][3][modes]: the last surfaces of a run, or else the design's. */
Status stage_latest_modes(const Stage *stage, double **modes);

/* Stands for the values in the case and the first surfaces, but not for optimize.iterations. */
uint64_t stage_fingerprint(const Stage *stage, bool with_surfaces);

/* Writes all that the stage holds, as `kind`, with `command` added to the history. */
void stage_put(const Stage *stage, StageKind kind, const char *command, Writer *writer);
/* Copies what the file has of a group, such as "/flow", without its bulk. */
Status stage_carry(const Stage *stage, const char *group, Writer *writer);

#endif
