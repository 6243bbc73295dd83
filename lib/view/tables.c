#include <string.h>

#include "base/memory.h"
#include "view/cells.h"
#include "view/drop_tables.h"
#include "view/drops.h"
#include "view/print.h"
#include "view/state.h"

static void print_control_name(FILE *stream, const DataFile *file, size_t control) {
    SCOPED char *name = design_control_name(&file->design, control);
    print_name(stream, name);
}

enum { NUMBERED = 1, LARGEST = 2 };

/* Datasets along `axis` side by side, after the row's number if NUMBERED. With LARGEST a row of a dataset
 * gives only its value of largest magnitude. The paths end with NULL. */
static Status print_columns(const DataFile *file, Axis axis, const char *const *paths, unsigned style,
                            FILE *stream) {
    const Axes *axes = reader_axes(file->reader);
    Rows *columns[8];
    size_t count = 0;
    for (; paths[count]; count++) TRY(reader_rows(file->reader, paths[count], &columns[count]));
    for (size_t row = 0; row < axes->length[axis]; row++) {
        if (style & NUMBERED) fprintf(stream, "%zu", row);
        for (size_t i = 0; i < count; i++) {
            const double *values = NULL;
            TRY(rows_get(columns[i], row, &values));
            const size_t size = dataset_row_size(schema_find(paths[i]), axes);
            const size_t first = style & LARGEST ? largest_of(size, values) : 0;
            const size_t end = style & LARGEST ? first + 1 : size;
            for (size_t k = first; k < end; k++)
                fprintf(stream, "%s%.12g", style & NUMBERED || i > 0 || k > first ? " " : "", values[k]);
        }
        fputc('\n', stream);
    }
    return STATUS_OK;
}

#define PATHS(...) ((const char *const[]){__VA_ARGS__, NULL})

static Status print_history(const DataFile *file, FILE *stream) {
    fputs("# iteration cost gradient_norm step trial\n", stream);
    return print_columns(file, AXIS_ITERATION,
                         PATHS("/history/cost", "/history/gradient_norm", "/history/step", "/history/trial"),
                         NUMBERED, stream);
}

static Status print_control_history(const DataFile *file, FILE *stream) {
    fputs("# iteration", stream);
    for (size_t i = 0; i < file->design.count; i++) print_control_name(stream, file, i);
    fputc('\n', stream);
    return print_columns(file, AXIS_ITERATION, PATHS("/history/control"), NUMBERED, stream);
}

static Status print_shape_history(const DataFile *file, FILE *stream) {
    const History *history = &file->descent.history;
    const size_t drops = file->setup.problem.drops;
    fputs("# drop iteration volume deformation\n", stream);
    for (size_t drop = 0; drop < drops; drop++) {
        start_block(stream, drop);
        for (size_t row = 0; row < history->rows; row++)
            fprintf(stream, "%zu %zu %.12g %.12g\n", drop, row, history->volume[row * drops + drop],
                    history->deformation[row * drops + drop]);
    }
    return STATUS_OK;
}

static Status print_monitor(const DataFile *file, FILE *stream) {
    const bool several = problem_has_gaps(&file->setup.problem);
    fprintf(stream, "# time cost iterations tail volume_drift%s\n", several ? " gap" : "");
    return print_columns(file, AXIS_TIME,
                         PATHS("/forward/time", "/forward/cost", "/forward/iterations", "/forward/tail",
                               "/forward/volume_drift", several ? "/forward/gap" : NULL),
                         LARGEST, stream);
}

/* A vector's and a tensor's columns are named as in stress.xy. */
static void print_output_names(const DomainOutput *output, FILE *stream) {
    for (size_t i = 0; i < output_size(output); i++) {
        fprintf(stream, " %s%s", output->name, output->rank > 0 ? "." : "");
        if (output->rank > 1) fputc("xyz"[i / 3], stream);
        if (output->rank > 0) fputc("xyz"[i % 3], stream);
    }
}

static Status print_outputs(const DataFile *file, FILE *stream) {
    const Domain *domain = &file->setup.problem.domain;
    const bool in_time = datafile_times(file) > 0;
    if (!domain_output(domain, 0))
        return FAIL(STATUS_BAD_INPUT, "%s has no outputs for the table: only a tube, a duct or a box has any",
                    reader_name(file->reader));
    if (!in_time && !reader_has(file->reader, "/flow")) return datafile_too_early(file, FILE_FLOW);
    const char *paths[MOST_DOMAIN_OUTPUTS + 2] = {"/forward/time"};
    fputs("# time", stream);
    for (size_t i = 0; domain_output(domain, i); i++) {
        print_output_names(domain_output(domain, i), stream);
        paths[i + 1] = output_path(domain_output(domain, i), in_time);
    }
    fputc('\n', stream);
    if (in_time) return print_columns(file, AXIS_TIME, paths, 0, stream);
    fprintf(stream, "%.12g", file->setup.problem.time.start);
    for (size_t i = 0; domain_output(domain, i); i++) {
        double values[MOST_OUTPUT_VALUES];
        TRY(reader_get(file->reader, paths[i + 1], values));
        print_numbers(stream, output_size(domain_output(domain, i)), values);
    }
    fputc('\n', stream);
    return STATUS_OK;
}

static Status print_probes(const DataFile *file, FILE *stream) {
    fputs("# x y z u v w pressure\n", stream);
    return print_columns(file, AXIS_POINT, PATHS("/probe/points", "/probe/velocity", "/probe/pressure"), 0,
                         stream);
}

static Status print_check(const DataFile *file, FILE *stream) {
    fputs("# step forward_error forward_order central_error central_order\n", stream);
    return print_columns(file, AXIS_RUNG,
                         PATHS("/check/step", "/check/forward_error", "/check/forward_order",
                               "/check/central_error", "/check/central_order"),
                         0, stream);
}

static Status print_gradient(const DataFile *file, FILE *stream) {
    SCOPED double *gradient = NULL;
    TRY(reader_get_new(file->reader, "/gradient/value", &gradient));
    fputs("# control value gradient name\n", stream);
    for (size_t i = 0; i < file->design.count; i++) {
        fprintf(stream, "%zu %.12g %.12g", i, file->design.control[i], gradient[i]);
        print_control_name(stream, file, i);
        fputc('\n', stream);
    }
    return STATUS_OK;
}

static void print_control(const DataFile *file, size_t control, double time, const char *flow, FILE *stream) {
    const Design *design = &file->design;
    fprintf(stream, "%zu", control);
    print_numbers(stream, 4,
                  (double[]){time, design->control[control], design->lower[control], design->upper[control]});
    if (flow)
        print_name(stream, flow);
    else
        print_control_name(stream, file, control);
    fputc('\n', stream);
}

static Status print_controls(const DataFile *file, FILE *stream) {
    const Problem *problem = &file->setup.problem;
    fputs("# control time value lower upper name\n", stream);
    size_t first = 0;
    for (size_t i = 0;
         file->setup.optimize.controls & CONTROL_BIT(CONTROL_FLOW) && i < problem->far_field.count; i++) {
        const Flow *flow = &problem->far_field.flows[i];
        if (!flow->control) continue;
        start_block(stream, first);
        /* A constant is drawn as a line from 0 to the end. */
        const size_t rows = flow->knots == 1 && problem_is_unsteady(problem) ? 2 : flow->knots;
        for (size_t row = 0; row < rows; row++)
            print_control(file, first + (flow->knots > 1 ? row : 0),
                          problem_time(problem, row ? (double)row / (double)(rows - 1) : 0), flow->name,
                          stream);
        first += flow->knots;
    }
    if (first < file->design.count) start_block(stream, first);
    for (size_t i = first; i < file->design.count; i++)
        print_control(file, i, problem->time.start, NULL, stream);
    return STATUS_OK;
}

static Status print_errors(const DataFile *file, FILE *stream) {
    SCOPED double *error = NULL, *inflation = NULL;
    TRY(reader_get_new(file->reader, "/fit/standard_error", &error));
    TRY(reader_get_new(file->reader, "/fit/inflation", &inflation));
    fputs("# control value standard_error inflation name\n", stream);
    for (size_t i = 0; i < file->design.count; i++) {
        fprintf(stream, "%zu %.12g %.6g %.6g", i, file->design.control[i], error[i], inflation[i]);
        print_control_name(stream, file, i);
        fputc('\n', stream);
    }
    return STATUS_OK;
}

static Status print_fit(const DataFile *file, FILE *stream) {
    const Problem *problem = &file->setup.problem;
    SCOPED double *fitted = NULL;
    Extremes time = {0};
    TRY(reader_get_new(file->reader, "/forward/fitted", &fitted));
    TRY(reader_extremes(file->reader, "/forward/time", &time));
    fputs("# drop time measured model misfit quantity name\n", stream);
    for (size_t i = 0; i < problem->measurement_count && problem->measurements[i].time <= time.last; i++) {
        const Measurement *each = &problem->measurements[i];
        fprintf(stream, "%zu", each->drop);
        print_numbers(stream, 4,
                      (double[]){each->time, each->value, fitted[i], measurement_misfit(each, fitted[i])});
        print_name(stream, QUANTITY_NAMES[each->quantity]);
        print_name(stream, problem->names[each->drop]);
        fputc('\n', stream);
    }
    return STATUS_OK;
}

static const struct {
    const char *name;
    TablePrinter *print;
    bool of_state;             /* it shows the drops or their flow, at the last time that the file has */
    const char *group, *maker; /* what the file must hold, and the tool that adds it */
} tables[] = {
    {"drops", print_drop_table, true, NULL, NULL},
    {"paths", print_paths, true, NULL, NULL},
    {"shapes", print_shapes, true, NULL, NULL},
    {"tilts", print_tilts, true, NULL, NULL},
    {"surface", print_surface, true, NULL, NULL},
    {"first-surface", print_first_surface, false, NULL, NULL},
    {"frames", print_frames, false, "/forward/surface_modes", "evolve-forward"},
    {"slice", print_slice, true, NULL, NULL},
    {"slice-x", print_slice_x, true, NULL, NULL},
    {"slice-y", print_slice_y, true, NULL, NULL},
    {"slice-z", print_slice_z, true, NULL, NULL},
    {"numbers", print_drop_numbers, true, NULL, NULL},
    {"ellipsoids", print_ellipsoids, true, NULL, NULL},
    {"rheology", print_rheology, true, NULL, NULL},
    {"stress", print_stress, false, NULL, NULL},
    {"watch", print_monitor, false, "/forward", "evolve-forward"},
    {"outputs", print_outputs, false, NULL, NULL},
    {"probes", print_probes, true, "/probe", "stokes-solve --probe"},
    {"controls", print_controls, false, NULL, NULL},
    {"gradient", print_gradient, false, "/gradient", "gradient"},
    {"history", print_history, false, "/optimizer", "bbstep"},
    {"control-history", print_control_history, false, "/optimizer", "bbstep"},
    {"shape-history", print_shape_history, false, "/optimizer", "bbstep"},
    {"fit", print_fit, false, "/forward/fitted", "evolve-forward, on a case with `measured`,"},
    {"errors", print_errors, false, "/fit/standard_error", "a fit to its end"},
    {"check", print_check, false, "/check", "fdcheck -o"},
};

static Status find_table(const char *name, size_t *index) {
    for (*index = 0; *index < COUNT_OF(tables); ++*index)
        if (strcmp(name, tables[*index].name) == 0) return STATUS_OK;
    failure_record("there is no table '%s'; choose from %s", name, tables[0].name);
    for (size_t i = 1; i < COUNT_OF(tables); i++) failure_record("%s, %s", failure_message(), tables[i].name);
    return STATUS_BAD_INPUT;
}

Status table_check_name(const char *name) {
    return find_table(name, &(size_t){0});
}

Status print_table(const DataFile *file, const char *name, FILE *stream) {
    size_t i = 0;
    TRY(find_table(name, &i));
    if (tables[i].group && !reader_has(file->reader, tables[i].group))
        return FAIL(STATUS_BAD_INPUT, "%s is at stage '%s' and has nothing for the table '%s'; run %s first",
                    reader_name(file->reader), file_kind_name(file->kind), name, tables[i].maker);
    TRY(warn_if_unfinished(file->reader));
    if (tables[i].of_state) note_if_first_state(file);
    TRY(tables[i].print(file, stream));
    if (file->setup.si) fputs("# in SI: lengths in m, times in s, stresses in Pa\n", stream);
    return STATUS_OK;
}
