#include "view/drop_tables.h"

#include "base/dense.h"
#include "surface/ellipsoid.h"
#include "view/cells.h"
#include "view/drops.h"

/* Prints the middle of a drop's row; `at` is time * drops + drop. */
typedef void DropColumns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream);

static void path_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    const Path *path = file->setup.problem.targets[at % series->drops].path;
    const double *time = &series->time[at / series->drops];
    double target[] = {NAN, NAN, NAN};
    if (path) path_at(path, *time, target);
    print_numbers(stream, 1, time);
    print_numbers(stream, 3, series->centroid + 3 * at);
    print_numbers(stream, 3, target);
}

static void shape_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    (void)file;
    const double *moment = series->moment + 9 * at;
    double axes[3], directions[9];
    moment_axes(moment, axes, directions);
    const bool has_long_axis = axes[0] - axes[1] > 1e-12 * axes[0];
    const double inclination = !has_long_axis ? 0 : remainder(atan2(directions[1], directions[0]), M_PI);
    print_numbers(stream, 7,
                  (double[]){series->time[at / series->drops], series->volume[at], moment_deformation(moment),
                             axes[0], axes[1], axes[2], inclination});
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

static Status print_each_drop(const DataFile *file, DropColumns *columns, bool every_time, FILE *stream) {
    DropSeries series;
    const Status status = drop_series_load(file, &series);
    for (size_t drop = 0; status == STATUS_OK && drop < series.drops; drop++) {
        if (every_time) start_block(stream, drop);
        for (size_t time = every_time ? 0 : series.times - 1; time < series.times; time++) {
            fprintf(stream, "%zu", drop);
            columns(file, &series, time * series.drops + drop, stream);
            print_name(stream, file->setup.problem.names[drop]);
            fputc('\n', stream);
        }
    }
    drop_series_release(&series);
    return status;
}

Status print_paths(const DataFile *file, FILE *stream) {
    fputs("# drop time x y z target_x target_y target_z name\n", stream);
    return print_each_drop(file, path_columns, true, stream);
}

Status print_shapes(const DataFile *file, FILE *stream) {
    fputs("# drop time volume moment_deformation long middle short inclination name\n", stream);
    return print_each_drop(file, shape_columns, true, stream);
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

/* The directions of flow, gradient and vorticity. The first two are the column and the row of the gradient's
 * largest entry off the diagonal if the flow is a simple shear, and otherwise that entry's axes. */
static void find_shear_frame(const double gradient[9], Vec3 frame[3]) {
    static const double AXES[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    size_t shear = 1;
    for (size_t k = 0; k < 9; k++)
        if (k % 4 != 0 && fabs(gradient[k]) > fabs(gradient[shear])) shear = k;
    const Vec3 column = vec3_at(gradient, 3, shear % 3), row = vec3_from(gradient + shear / 3 * 3);
    const double size = dense_norm(9, gradient), tolerance = 1e-3;
    const bool simple = fabs(vec3_norm(column) * vec3_norm(row) - size * fabs(gradient[shear])) <
                            tolerance * size * fabs(gradient[shear]) &&
                        fabs(vec3_dot(column, row)) < tolerance * size * size;
    frame[0] = simple ? vec3_scale(1 / vec3_norm(column), column) : vec3_from(AXES + shear / 3 * 3);
    frame[1] = simple ? vec3_scale(1 / vec3_norm(row), row) : vec3_from(AXES + shear % 3 * 3);
    frame[2] = vec3_cross(frame[0], frame[1]);
}

/* Per volume of drops. */
static void rheology_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    const Problem *problem = &file->setup.problem;
    const double time = series->time[at / series->drops], *stresslet = series->stresslet + 9 * at;
    double gradient[9] = {0}, strain[9];
    for (const Flow *flow = problem->far_field.flows;
         flow && flow < problem->far_field.flows + problem->far_field.count; flow++)
        flow_add_gradient(flow, flow_amplitude(flow, problem_phase(problem, time)), 1,
                          series->centroid + 3 * at, gradient);
    for (size_t k = 0; k < 9; k++) strain[k] = (gradient[k] + gradient[k % 3 * 3 + k / 3]) / 2;
    Vec3 frame[3];
    find_shear_frame(gradient, frame);
    double normal[3];
    for (size_t k = 0; k < 3; k++) normal[k] = vec3_dot(frame[k], vec3_apply(stresslet, frame[k]));
    const double square = 2 * dense_dot(9, strain, strain), per_volume = 1 / series->volume[at];
    print_numbers(
        stream, 5,
        (double[]){time, sqrt(square),
                   square > 0 ? per_volume * dense_dot(9, stresslet, strain) / (problem->viscosity * square)
                              : NAN,
                   per_volume * (normal[0] - normal[1]), per_volume * (normal[1] - normal[2])});
}

Status print_rheology(const DataFile *file, FILE *stream) {
    if (!reader_has(file->reader, "/forward/stresslet") && !reader_has(file->reader, "/flow/stresslet"))
        return FAIL(
            STATUS_BAD_INPUT,
            "%s has no stresslets for the table 'rheology'; run stokes-solve or evolve-forward on it first",
            reader_name(file->reader));
    fputs("# drop time strain_rate viscosity first_normal second_normal name\n", stream);
    return print_each_drop(file, rheology_columns, true, stream);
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
