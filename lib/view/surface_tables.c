/* The tables of whole surfaces. */
#include "view/drop_tables.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "view/cells.h"
#include "view/frames.h"

/* A grid that gnuplot draws closed: each pole is a ring of its own, and each ring ends where it began. */
static void print_grids(const Frames *frames, FILE *stream) {
    const Sphere *sphere = frames->file->design.sphere;
    SCOPED double *points = frames_closed_field(frames, FRAME_POINTS),
                  *curvature = frames_closed_field(frames, FRAME_CURVATURE);
    double *more[MAX_FIELDS] = {0};
    fputs("# x y z curvature drop", stream);
    for (size_t column = 0; column < frames->of_effects; column++) {
        more[column] = frames_closed_field(frames, frames_of_effect(frames, column));
        fprintf(stream, " %s", frames->fields[frames_of_effect(frames, column)].name);
    }
    fputc('\n', stream);
    for (size_t drop = 0; drop < frames->file->setup.problem.drops; drop++) {
        start_block(stream, drop);
        for (size_t ring = 0; ring < sphere->rings + 2; ring++) {
            if (ring > 0) fputc('\n', stream);
            for (size_t i = 0; i <= sphere->longitudes; i++) {
                const size_t node = ring == 0 ? sphere->nodes
                                    : ring > sphere->rings
                                        ? sphere->nodes + 1
                                        : (ring - 1) * sphere->longitudes + (i < sphere->longitudes ? i : 0);
                const size_t at = drop * (sphere->nodes + 2) + node;
                fprintf(stream, "%.12g %.12g %.12g %.12g %zu", points[3 * at], points[3 * at + 1],
                        points[3 * at + 2], curvature[at], drop);
                for (size_t column = 0; column < frames->of_effects; column++)
                    print_numbers(stream, 1, more[column] + at);
                fputc('\n', stream);
            }
        }
    }
    for (size_t column = 0; column < frames->of_effects; column++) free(more[column]);
}

static Status print_frame(const DataFile *file, bool last, FILE *stream) {
    SCOPED_BY(frames_release) Frames frames;
    TRY(frames_open(file, 1, &frames));
    TRY(frames_load(&frames, last ? frames.count - 1 : 0));
    print_grids(&frames, stream);
    return STATUS_OK;
}

Status print_surface(const DataFile *file, FILE *stream) {
    return print_frame(file, true, stream);
}

Status print_first_surface(const DataFile *file, FILE *stream) {
    return print_frame(file, false, stream);
}

/* Each is the stored time nearest to one of some equally spaced ones, so that they play at a steady rate. */
Status print_frames(const DataFile *file, FILE *stream) {
    enum { MOST_FRAMES = 36 };
    SCOPED_BY(frames_release) Frames frames;
    TRY(frames_open(file, 1, &frames));
    SCOPED double *times = NULL;
    TRY(reader_get_new(file->reader, "/forward/time", &times));
    const size_t last = frames.count - 1, intervals = last < MOST_FRAMES ? last : MOST_FRAMES - 1;
    for (size_t index = 0, row = 0; index <= intervals; index++) {
        const double wanted = times[0] + (times[last] - times[0]) * (double)index / (double)intervals;
        while (row < last && fabs(times[row + 1] - wanted) <= fabs(times[row] - wanted)) row++;
        TRY(frames_load(&frames, row));
        start_block(stream, index);
        fprintf(stream, "# time %.12g\n", frames.time);
        print_grids(&frames, stream);
    }
    return STATUS_OK;
}
