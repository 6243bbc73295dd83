/* The surfaces in a file with their fields, one time after another, for tables and exports. A run gives
 * every time, or the first and the last once its bulk is gone; any other file gives one frame. The points of
 * a drop in a periodic box are those of its image in the box. */
#ifndef VIEW_FRAMES_H
#define VIEW_FRAMES_H

#include "model/drops.h"
#include "store/datafile.h"
#include "surface/surface.h"

typedef struct {
    const char *name, *long_name, *unit;
    size_t components;           /* 1 or 3 */
    double *values;              /* [drop][components][nodes] */
    const SurfaceOutput *output; /* that fills it, or NULL */
    const Effect *effect;        /* whose field of the state it is, or NULL */
} Field;

enum { FRAME_POINTS, FRAME_NORMAL, FRAME_CURVATURE, FRAME_WEIGHT, FRAME_OF_EFFECTS };
enum { MOST_OF_FLOW = 4, MAX_FIELDS = FRAME_OF_EFFECTS + MAX_EFFECTS * (MAX_OUTPUTS + 1) + MOST_OF_FLOW };

typedef struct {
    const DataFile *file;
    size_t count, every;
    size_t field_count;
    Field fields[MAX_FIELDS];
    size_t of_effects; /* how many of them, from FRAME_OF_EFFECTS on, are the effects' fields and outputs */

    /* Of the frame that was loaded last. */
    double time;
    Surface *surfaces;
    Drop *drops; /* NULL if the effects have nothing to show */

    /* Private: rows along time, NULL where the file has none, and the field that each fills. */
    Rows *times, *modes, *amounts[MAX_EFFECTS], *harmonics[MAX_FIELDS];
} Frames;

/* Takes every `every`-th time, and the last. Release the frames in any case. */
Status frames_open(const DataFile *file, size_t every, Frames *frames);
void frames_release(Frames *frames);
Status frames_load(Frames *frames, size_t frame);

/* The index of one of those, in the order of a table's columns, where the outputs come first. */
size_t frames_of_effect(const Frames *frames, size_t column);

/* How many of `times` are left when every `every`-th and the last are taken, and where one of them was. */
size_t thinned_count(size_t times, size_t every);
size_t thinned_row(size_t times, size_t every, size_t index);

/* A new array [drop][nodes + 2][components]: the field at the nodes, then at the north and the south
 * pole, which the grid leaves out. */
double *frames_closed_field(const Frames *frames, size_t index);

#endif
