/* What each tool does between loading a stage and saving the next: it admits the stage, runs the
 * numerics, and writes the results. Under MPI all ranks call together, and get the same status. */
#ifndef IO_STAGE_WORK_H
#define IO_STAGE_WORK_H

#include "io/job.h"
#include "optimize/check.h"

/* /flow and /cost, and /probe at the points of a CSV file unless that is NULL. */
Status work_flow(Stage *stage, const char *probe_path, Writer *writer);
Status work_static_adjoint(Stage *stage, Writer *writer);

/* Saves the job itself: as a forward file or, when it fails with STATUS_BREAKDOWN or STATUS_INTERRUPTED,
 * as a partial one. */
Status work_forward(Job *job, bool resume);
Status work_adjoint(Stage *stage, Writer *writer);

Status work_gradient(Stage *stage, Writer *writer);

/* Whether the optimiser would accept this trial. */
Status work_judge(const Stage *stage, bool *accepted);
/* Moves the stage on to the next trial or to the result, and says which in *next. */
Status work_step(Stage *stage, bool reject, Writer *writer, StageKind *next);

/* Prints the ladder to `table` and writes /check, each unless NULL, even when the check fails. */
Status work_check(Stage *stage, const CheckOptions *options, FILE *table, Writer *writer);

#endif
