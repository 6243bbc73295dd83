/* The datasets of a run in time, by their paths in store/schema.h, on file or in memory. They grow a row at a
 * time, so their length need not be known beforehand. The drivers see nothing else, and so serve the tools
 * and fdcheck alike. */
#ifndef STORE_TRAJECTORY_H
#define STORE_TRAJECTORY_H

#include "store/reader.h"
#include "store/writer.h"

typedef struct Trajectory Trajectory;

/* Reads from the one and writes to the other. Either may be NULL, and both must outlive it. */
Trajectory *trajectory_on_file(Reader *reader, Writer *writer);
/* Reads back what was written if it `keeps`, and otherwise discards it. */
Trajectory *trajectory_in_memory(const Axes *axes, bool keeps);
void trajectory_destroy(Trajectory *trajectory); /* NULL is allowed */

bool trajectory_is_on_file(const Trajectory *trajectory);
bool trajectory_keeps(const Trajectory *trajectory);

/* Writing. As with a Writer, the first failure sticks, and trajectory_status returns it. */

/* Along time and step, a guess at the length will do until the run ends. */
Axes *trajectory_axes(Trajectory *trajectory);
Status trajectory_status(const Trajectory *trajectory);

/* Creates a dataset along time or step, even if no row is to follow, and returns its bytes at the guessed
 * length. */
double trajectory_open(Trajectory *trajectory, const char *path);
/* Fails unless there is room for this many bytes, which `steps` steps take. */
Status trajectory_check_room(const Trajectory *trajectory, double bytes, size_t steps);

/* Rows come all rising from the first, or all falling from the last. One for a dataset that is not open is
 * dropped. */
void trajectory_put(Trajectory *trajectory, const char *path, size_t row, const double *values);
void trajectory_put_whole(Trajectory *trajectory, const char *path, const double *values);

/* The degree at which rows are stored, and a rise in it, which fills the earlier rows up with zeros. */
int trajectory_degree(Trajectory *trajectory);
void trajectory_widen(Trajectory *trajectory, int degree);

/* Reading. */

const char *trajectory_name(const Trajectory *trajectory);
size_t trajectory_stored(const Trajectory *trajectory, Axis axis);
bool trajectory_has(const Trajectory *trajectory, const char *path);

/* *values holds until the next call for this path. */
Status trajectory_get(Trajectory *trajectory, const char *path, size_t row, const double **values);
/* A new array, for the caller to free in any case. */
Status trajectory_get_whole(Trajectory *trajectory, const char *path, double **values);

#endif
