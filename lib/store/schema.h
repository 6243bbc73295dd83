/* Every dataset that a data file can hold, declared once with its axes and its meaning. */
#ifndef STORE_SCHEMA_H
#define STORE_SCHEMA_H

#include "physics/effects.h"

enum { OLDEST_FORMAT = 1, FORMAT_VERSION = 2, MAX_RANK = 6 };

typedef enum {
    AXIS_NONE, /* ends a list of axes */
    AXIS_DROP,
    AXIS_THETA,
    AXIS_PHI,
    AXIS_XYZ,
    AXIS_XYZ2,
    AXIS_MODE,
    AXIS_CONTROL,
    AXIS_FLOW,
    AXIS_PARAMETER,
    AXIS_MEASUREMENT,
    AXIS_POINT,
    AXIS_TIME,
    AXIS_STEP,
    AXIS_STAGE,
    AXIS_FIELD,
    AXIS_BREAK,
    AXIS_STATE,
    AXIS_ITERATION,
    AXIS_PAIR,
    AXIS_RUNG,
    AXIS_DIRECTION,
    AXIS_ROW,
    AXIS_COLUMN,
    AXIS_TEXT,
    AXIS_EDGE,
    AXIS_COUNT
} Axis;

const char *axis_name(Axis axis);
const char *axis_long_name(Axis axis);

/* The axes of one file. Coordinates are borrowed; an axis without any counts from 0. */
typedef struct {
    size_t length[AXIS_COUNT];
    const double *coordinates[AXIS_COUNT];
    bool si;             /* the values have the units of the schema */
    bool modes_may_grow; /* while the datasets along time or step are written */
} Axes;

/* Sets the lengths of theta, phi and mode. */
void axes_set_degree(Axes *axes, int degree);

enum { /* The file has xyz last, but memory has [3][nodes] for each drop, or [3][points]. */
       DATASET_PLANAR = 1,
       DATASET_MAY_BE_INFINITE = 2,
       DATASET_TEXT = 4,
       /* No stage after the next one reads it. */
       DATASET_BULK = 8
};

typedef struct {
    const char *path; /* with * for the number of a table */
    Axis axes[MAX_RANK + 1];
    unsigned traits;
    const char *long_name;
    const char *unit; /* under units = si; NULL where there is none, or it depends on the case */
} Dataset;

/* An effect's field has a dataset for its first values, one for its amounts in time, and one for its last
 * values. */
typedef enum { FIELD_FIRST, FIELD_IN_TIME, FIELD_LAST, FIELD_DATASETS } FieldDataset;
const char *field_path(const Effect *effect, FieldDataset which);
/* The effect whose field it holds, or NULL. */
const Effect *dataset_effect(const Dataset *dataset);

/* A domain's output has a dataset in /flow, and one in time. */
const char *output_path(const DomainOutput *output, bool in_time);
/* The output that it holds, or NULL. */
const DomainOutput *dataset_output(const Dataset *dataset);

/* The declaration of a path, or NULL; and all of them in turn, with NULL past the last. */
const Dataset *schema_find(const char *path);
const Dataset *schema_entry(size_t index);

/* Whether the tools write this group or dataset, or this attribute of it; anything else is the user's. */
bool schema_has_object(const char *path);
bool schema_has_attribute(const char *path, const char *name);

size_t dataset_rank(const Dataset *dataset);
/* Whether it lies in this group, such as "/flow". */
bool dataset_is_in(const Dataset *dataset, const char *group);
/* Whether it runs along time or step; and then whether its last axis is that of the modes. */
bool dataset_is_series(const Dataset *dataset);
bool dataset_widens(const Dataset *dataset);

/* The number of values in one row, which is one index of the first axis, and in all. */
size_t dataset_row_size(const Dataset *dataset, const Axes *axes);
size_t dataset_size(const Dataset *dataset, const Axes *axes);

/* How many rows are stored, and so best read or written, together. */
size_t dataset_block_rows(const Dataset *dataset, const Axes *axes);

/* Rearranges a planar dataset from the layout of memory to that of the file, or back. */
void dataset_transpose(const Dataset *dataset, const Axes *axes, bool to_file, const double *from,
                       double *to);

#endif
