/* What each tool does between loading a file and saving the next: it admits the file, runs the
 * numerics, and writes the results. Under MPI all ranks call together, and get the same status. */
#ifndef RUN_WORK_H
#define RUN_WORK_H

#include "optimize/check.h"
#include "run/job.h"

/* /flow and /cost, and /probe at the points of a CSV file unless that is NULL. */
Status work_flow(DataFile *file, const char *probe_path, Writer *writer);
Status work_static_adjoint(DataFile *file, Writer *writer);

/* Saves the job itself: as a forward file or, when it fails with STATUS_BREAKDOWN or STATUS_INTERRUPTED,
 * as a partial one. */
Status work_forward(Job *job, bool resume);
Status work_adjoint(DataFile *file, Writer *writer);

/* Unless `quick`, it may solve again to measure the error. */
Status work_gradient(DataFile *file, bool quick, Writer *writer);

/* Whether the optimiser would accept this trial. */
Status work_judge(const DataFile *file, bool *accepted);
/* Moves the file on to the next trial or to the result, and says which in *next. */
Status work_step(DataFile *file, bool reject, Writer *writer, FileKind *next);

/* Prints the ladder to `table` and writes /check, each unless NULL, even when the check fails. */
Status work_check(DataFile *file, const CheckOptions *options, FILE *table, Writer *writer);

#endif
