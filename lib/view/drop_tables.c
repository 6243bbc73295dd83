#include "view/drop_tables.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "surface/ellipsoid.h"
#include "view/cells.h"

static void path_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    const Path *path = file->setup.problem.targets[at % series->drops].path;
    const double *time = &series->time[at / series->drops];
    double target[3];
    if (path) path_at(path, *time, target);
    print_numbers(stream, 1, time);
    print_numbers(stream, 3, series->centroid + 3 * at);
    /* Scripts read this table as numbers, and know that mark. */
    if (path)
        print_numbers(stream, 3, target);
    else
        fputs(" nan nan nan", stream);
}

static void shape_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    const double *moment = series->moment + 9 * at;
    double axes[3], directions[9];
    moment_axes(moment, axes, directions);
    print_numbers(stream, 7,
                  (double[]){series->time[at / series->drops], series->volume[at], moment_deformation(moment),
                             axes[0], axes[1], axes[2], drop_inclination(file, moment, 0, 1)});
}

static void tilt_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    const double *moment = series->moment + 9 * at;
    print_numbers(stream, 4,
                  (double[]){series->time[at / series->drops], drop_inclination(file, moment, 0, 1),
                             drop_inclination(file, moment, 0, 2), drop_inclination(file, moment, 1, 2)});
}

static void latest_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    (void)file;
    print_numbers(stream, 3, series->centroid + 3 * at);
    const size_t drop = at % series->drops;
    double axes[3], directions[9];
    moment_axes(series->moment + 9 * at, axes, directions);
    print_numbers(stream, 2, (double[]){series->volume[at], series->deformation[drop]});
    print_numbers(stream, 3, series->half_lengths + 3 * drop);
    print_numbers(stream, 3, axes);
    if (series->velocity) print_numbers(stream, 3, series->velocity + 3 * at);
}

static void number_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    const Problem *problem = &file->setup.problem;
    const size_t drop = at % series->drops;
    print_numbers(stream, 2, series->numbers + 2 * drop);
    print_numbers(stream, 2,
                  (double[]){problem->fluids[drop].viscosity_ratio,
                             problem->viscosity / problem->fluids[drop].capillary});
}

Status print_each_drop(const DataFile *file, DropColumns *columns, bool every_time, FILE *stream) {
    SCOPED_BY(drop_series_release) DropSeries series = {0};
    TRY(drop_series_load(file, &series));
    for (size_t drop = 0; drop < series.drops; drop++) {
        if (every_time) start_block(stream, drop);
        for (size_t time = every_time ? 0 : series.times - 1; time < series.times; time++) {
            fprintf(stream, "%zu", drop);
            columns(file, &series, time * series.drops + drop, stream);
            print_name(stream, file->setup.problem.names[drop]);
            fputc('\n', stream);
        }
    }
    return STATUS_OK;
}

Status print_paths(const DataFile *file, FILE *stream) {
    fputs("# drop time x y z target_x target_y target_z name\n", stream);
    return print_each_drop(file, path_columns, true, stream);
}

/* Seen along z, a drop that tilts in another plane seems to lie straight along an axis. */
static Status note_other_tilts(const DataFile *file) {
    static const double SLIGHT = 0.01; /* radians */
    SCOPED_BY(drop_series_release) DropSeries series = {0};
    TRY(drop_series_load(file, &series));
    bool leaves = false;
    for (size_t at = 0; !leaves && at < series.times * series.drops; at++) {
        const double *moment = series.moment + 9 * at;
        leaves = fmin(fabs(drop_inclination(file, moment, 0, 2)),
                      fabs(drop_inclination(file, moment, 1, 2))) > SLIGHT;
    }
    if (leaves)
        report_note(
            "a long axis leaves the xy plane, in which `inclination` is taken; --table tilts has the others");
    return STATUS_OK;
}

Status print_shapes(const DataFile *file, FILE *stream) {
    fputs("# drop time volume moment_deformation long middle short inclination name\n", stream);
    TRY(note_other_tilts(file));
    return print_each_drop(file, shape_columns, true, stream);
}

Status print_tilts(const DataFile *file, FILE *stream) {
    fputs("# drop time inclination_xy inclination_xz inclination_yz name\n", stream);
    return print_each_drop(file, tilt_columns, true, stream);
}

Status print_drop_table(const DataFile *file, FILE *stream) {
    const bool moving = datafile_times(file) > 0 || reader_has(file->reader, "/flow");
    fprintf(stream,
            "# drop x y z volume deformation half_long half_middle half_short long middle short%s name\n",
            moving ? " u v w" : "");
    return print_each_drop(file, latest_columns, false, stream);
}

Status print_drop_numbers(const DataFile *file, FILE *stream) {
    fputs("# drop capillary_number bond_number viscosity_ratio tension name\n", stream);
    return print_each_drop(file, number_columns, false, stream);
}

static void ellipsoid_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    (void)file;
    double axes[3], directions[9], rotation[9], angles[3];
    moment_axes(series->moment + 9 * at, axes, directions);
    vec3_to(directions + 6, vec3_cross(vec3_from(directions), vec3_from(directions + 3)));
    for (size_t k = 0; k < 9; k++) rotation[k] = directions[k % 3 * 3 + k / 3];
    rotation_to_angles(rotation, angles);
    dense_scale(3, cbrt(series->volume[at] * 0.75 / M_PI / (axes[0] * axes[1] * axes[2])), axes);
    print_numbers(stream, 3, series->centroid + 3 * at);
    print_numbers(stream, 3, axes);
    print_numbers(stream, 3, angles);
}

Status print_ellipsoids(const DataFile *file, FILE *stream) {
    fputs("# drop x y z axis_x axis_y axis_z angle_z angle_y angle_x name\n", stream);
    return print_each_drop(file, ellipsoid_columns, false, stream);
}
