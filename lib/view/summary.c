#include <math.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "store/parts.h"
#include "surface/calculus.h"
#include "view/drops.h"
#include "view/frames.h"
#include "view/print.h"

enum { MOST_LISTED = 12 };

#define LABEL "%-14s"

/* What turns a value into the unit that it is shown in, and that unit after a space; nothing outside SI. */
typedef struct {
    double factor;
    char text[16];
} Shown;

/* The prefix that share/plot/draw.sh chooses for values of this size. */
static Shown shown_in(const DataFile *file, double size, const char *unit) {
    Shown shown = {1, ""};
    if (!file->setup.si) return shown;
    const int thousands = size <= 0 || size >= 1 ? 0 : size < 1e-3 ? 2 : 1;
    shown.factor = pow(1000, thousands);
    snprintf(shown.text, sizeof shown.text, " %s%s", (const char *[]){"", "m", "\u00b5"}[thousands], unit);
    return shown;
}

typedef struct {
    Shown length, time;
} Units;

/* Loading has read the case. The bulk of a very long run is left to the tools that use it. */
static Status read_through(Reader *reader) {
    enum { MOST_VALUES = 1 << 26 };
    SCOPED char *resolved = NULL;
    TRY(reader_get_text(reader, "/case/resolved", &resolved));
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)); i++) {
        if (dataset_is_in(dataset, "/case") || !reader_has(reader, dataset->path)) continue;
        if (dataset_size(dataset, reader_axes(reader)) > MOST_VALUES)
            report_detail("%s is too large to check for a summary", dataset->path);
        else
            TRY(reader_extremes(reader, dataset->path, &(Extremes){0}));
    }
    return STATUS_OK;
}

static void print_lines(FILE *stream, const char *label, const char *text) {
    for (const char *end = text; *end; text = end + 1, label = "") {
        end = strchrnul(text, '\n');
        fprintf(stream, LABEL "%.*s\n", label, (int)(end - text), text);
    }
}

static Status print_scalar(Reader *reader, const char *label, const char *path, FILE *stream) {
    double value = 0;
    if (!reader_has(reader, path)) return STATUS_OK;
    TRY(reader_get(reader, path, &value));
    fprintf(stream, LABEL "%.10g\n", label, value);
    return STATUS_OK;
}

/* A file of format 1 lacks the solves, the degrees and the estimates. */
static Status print_steps(const DataFile *file, const Extremes *time, const Units *units, FILE *stream) {
    Reader *reader = file->reader;
    const Problem *problem = &file->setup.problem;
    Extremes extremes;
    TRY(reader_extremes(reader, "/forward/break_step", &extremes));
    const double steps = problem->time.output > 0 && file->kind != FILE_PARTIAL
                             ? extremes.largest
                             : (double)datafile_times(file) - 1;
    fprintf(stream, LABEL "%.0f %s to t = %.6g%s", "run", steps,
            problem->time.output > 0 && file->kind == FILE_PARTIAL ? "intervals" : "steps",
            time->last * units->time.factor, units->time.text);
    if (reader_has(reader, "/forward/solves")) {
        TRY(reader_extremes(reader, "/forward/solves", &extremes));
        fprintf(stream, ", %.0f flow solves", extremes.largest);
    }
    if (problem->resolution.automatic) {
        TRY(reader_extremes(reader, "/forward/degree", &extremes));
        fprintf(stream, ", at degrees %.0f to %.0f", extremes.least, extremes.largest);
    }
    if (reader_has(reader, "/forward/step_error")) {
        TRY(reader_extremes(reader, "/forward/step_error", &extremes));
        fprintf(stream, "; the fixed steps err by about %.1e radii", extremes.largest);
    }
    fputc('\n', stream);
    return STATUS_OK;
}

static Status print_estimates(const DataFile *file, FILE *stream) {
    static const char *const estimates[][2] = {{"/flow/error_estimate", "velocity"},
                                               {"/forward/error_estimate", "velocity"},
                                               {"/adjoint/error_estimate", "adjoint velocity"}};
    const Problem *problem = &file->setup.problem;
    const char *label = "error";
    for (size_t i = 0; i < COUNT_OF(estimates); i++) {
        if (!reader_has(file->reader, estimates[i][0])) continue;
        Extremes extremes;
        TRY(reader_extremes(file->reader, estimates[i][0], &extremes));
        fprintf(stream, LABEL "estimate %.1e in the %s, at worst, on drop %s\n", label, extremes.largest,
                estimates[i][1], problem->names[extremes.largest_at % problem->drops]);
        label = "";
    }
    if (!reader_has(file->reader, "/gradient/error_estimate")) return STATUS_OK;
    double error = 0;
    TRY(reader_get(file->reader, "/gradient/error_estimate", &error));
    fprintf(stream, LABEL "estimate %.1e in the gradient\n", label, error);
    return STATUS_OK;
}

static Status print_run(const DataFile *file, const Units *units, FILE *stream) {
    Reader *reader = file->reader;
    if (file->kind == FILE_PARTIAL) {
        SCOPED char *reason = NULL;
        TRY(reader_label(reader, "/forward", "reason", &reason));
        print_lines(stream, "unfinished", reason);
    }
    if (datafile_times(file) == 0) return STATUS_OK;
    Extremes time, tail, drift, iterations, gap;
    TRY(reader_extremes(reader, "/forward/time", &time));
    TRY(reader_extremes(reader, "/forward/tail", &tail));
    TRY(reader_extremes(reader, "/forward/volume_drift", &drift));
    TRY(reader_extremes(reader, "/forward/iterations", &iterations));
    TRY(print_steps(file, &time, units, stream));
    fprintf(stream, LABEL "spectral tail %.1e, volume drift %.1e, %g GMRES iterations", "at worst",
            tail.largest, drift.largest, iterations.largest);
    if (problem_has_gaps(&file->setup.problem)) {
        TRY(reader_extremes(reader, "/forward/gap", &gap));
        fprintf(stream, ", gap %.4g%s", gap.least * units->length.factor, units->length.text);
    }
    fputc('\n', stream);
    return STATUS_OK;
}

/* The domain's scalars, at the last time. */
static Status print_outputs(const DataFile *file, FILE *stream) {
    const DomainOutput *output = NULL;
    for (size_t i = 0; (output = domain_output(&file->setup.problem.domain, i)); i++) {
        const char *path = output_path(output, datafile_times(file) > 0);
        if (output->rank > 0 || !reader_has(file->reader, path)) continue;
        Extremes extremes;
        TRY(reader_extremes(file->reader, path, &extremes));
        const Shown unit = shown_in(file, fabs(extremes.last), output->unit);
        fprintf(stream, LABEL "%.6g%s\n", output->name, extremes.last * unit.factor, unit.text);
    }
    return STATUS_OK;
}

static void print_descent(const Descent *descent, FILE *stream) {
    const History *history = &descent->history;
    if (history->rows == 0) return;
    fprintf(stream, LABEL "iteration %zu, trials %zu, cost from %.6g to %.6g\n", "optimiser",
            history->rows - 1, descent->trials, history->cost[0], history->cost[history->rows - 1]);
    if (descent->state != DESCENT_RUNNING) print_lines(stream, "stop", descent_state_name(descent->state));
}

static void print_rest(FILE *stream, size_t count, const char *table) {
    if (count > MOST_LISTED)
        fprintf(stream, LABEL "and %zu more: see --table %s\n", "", count - MOST_LISTED, table);
}

static Status print_controls(const DataFile *file, FILE *stream) {
    const Design *design = &file->design;
    SCOPED double *gradient = NULL, *error = NULL;
    if (file->kind == FILE_GRADIENT) TRY(reader_get_new(file->reader, "/gradient/value", &gradient));
    if (reader_has(file->reader, "/fit/standard_error"))
        TRY(reader_get_new(file->reader, "/fit/standard_error", &error));
    if (gradient) fprintf(stream, LABEL "%.10g\n", "gradient norm", dense_norm(design->count, gradient));
    for (size_t i = 0; i < design->count && i < MOST_LISTED; i++) {
        SCOPED char *name = design_control_name(design, i);
        fprintf(stream, LABEL "%s = %.10g", i == 0 ? "controls" : "", name, design->control[i]);
        if (error) fprintf(stream, " +- %.2g", error[i]);
        if (gradient) fprintf(stream, ", gradient %.10g", gradient[i]);
        fputs(design_is_on_bound(design, i) ? ", on its bound\n" : "\n", stream);
    }
    print_rest(stream, design->count, "controls");
    return STATUS_OK;
}

/* Rounding noise, such as 1e-17 for the centre of a unit sphere, would only hide the numbers that matter. */
static void print_vector(FILE *stream, const char *name, const double vector[3], double scale, Shown unit) {
    fputs(name, stream);
    for (size_t k = 0; k < 3; k++)
        fprintf(stream, "%s%.6g", k ? ", " : " (",
                fabs(vector[k]) < 1e-13 * scale ? 0 : vector[k] * unit.factor);
    fprintf(stream, ")%s", unit.text);
}

static void print_drops(const DataFile *file, const DropSeries *series, Shown length, FILE *stream) {
    const char *label =
        problem_is_unsteady(&file->setup.problem) && datafile_times(file) == 0 ? "first drops" : "drops";
    const size_t last = (series->times - 1) * series->drops;
    const double *velocity = series->velocity ? series->velocity + 3 * last : NULL;
    const Shown speed =
        shown_in(file, velocity ? fabs(velocity[largest_of(3 * series->drops, velocity)]) : 0, "m/s");
    for (size_t i = 0; i < series->drops && i < MOST_LISTED; i++) {
        const double deformation = series->deformation[i], *half = series->half_lengths + 3 * i;
        fprintf(stream, LABEL "%s: volume %.6g%s%s", i == 0 ? label : "", file->setup.problem.names[i],
                series->volume[last + i] * pow(length.factor, 3), length.text, *length.text ? "\u00b3" : "");
        print_vector(stream, ", half-lengths", half, 0, length);
        fprintf(stream, ", deformation %.6g\n" LABEL, deformation < 1e-12 ? 0 : deformation, "");
        print_vector(stream, "  centroid", series->centroid + 3 * (last + i), half[0], length);
        if (velocity) print_vector(stream, ", velocity", velocity + 3 * i, half[0], speed);
        fprintf(stream, "\n" LABEL "  capillary number %.6g, Bond number %.6g\n", "", series->numbers[2 * i],
                series->numbers[2 * i + 1]);
    }
    print_rest(stream, series->drops, "drops");
}

/* One drop's range of an effect's output or field, and the field's total. */
static void print_interface(FILE *stream, const Frames *frames, size_t column, size_t drop, Shown length) {
    const Field *field = &frames->fields[frames_of_effect(frames, column)];
    if (field->effect && !drop_site(&frames->drops[drop], field->effect)) return;
    const Surface *surface = &frames->surfaces[drop];
    const double *values = field->values + surface->sphere->nodes * drop;
    const bool pure = strcmp(field->unit, "1") == 0;
    const Shown unit = pure ? (Shown){1, ""} : shown_in(frames->file, fabs(values[0]), field->unit);
    double least = INFINITY, most = -INFINITY;
    for (size_t i = 0; i < surface->sphere->nodes; i++) {
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
    }
    fprintf(stream, "%s %s from %.6g to %.6g%s", column > 0 ? "," : "", field->name, least * unit.factor,
            most * unit.factor, unit.text);
    if (!field->effect) return;
    if (!pure) length = (Shown){1, ""};
    fprintf(stream, ", amount %.12g%s%s", surface_integral(surface, values) * pow(length.factor, 2),
            length.text, *length.text ? "\u00b2" : "");
}

static Status print_interfaces(const DataFile *file, Shown length, FILE *stream) {
    const Problem *problem = &file->setup.problem;
    bool shows = problem->field_count > 0;
    for (size_t i = 0; i < problem->effect_count; i++) shows |= problem->effects[i]->outputs[0] != NULL;
    if (!shows) return STATUS_OK;
    SCOPED_BY(frames_release) Frames frames;
    TRY(frames_open(file, 1, &frames));
    TRY(frames_load(&frames, frames.count - 1));
    for (size_t drop = 0; drop < problem->drops && drop < MOST_LISTED; drop++) {
        fprintf(stream, LABEL "%s:", drop == 0 ? "interfaces" : "", problem->names[drop]);
        for (size_t column = 0; column < frames.of_effects; column++)
            print_interface(stream, &frames, column, drop, length);
        fputc('\n', stream);
    }
    return STATUS_OK;
}

static void print_setting(const DataFile *file, Shown length, FILE *stream) {
    if (file->setup.si)
        print_lines(stream, "units",
                    "SI: controls, tables and datasets have lengths in m, times in s, stresses in Pa");
    const Domain *domain = &file->setup.problem.domain;
    for (size_t i = 0; i < domain->boundary_count; i++)
        fprintf(stream, LABEL "%s = %.6g%s\n", i == 0 ? domain->kind->section : "",
                domain->boundaries[i]->measure, domain->boundaries[i]->length * length.factor, length.text);
    for (const Table *table = file->spec.tables; table && table < file->spec.tables + file->spec.table_count;
         table++)
        if (table->note) fprintf(stream, LABEL "%s: %s\n", "shape", table->file, table->note);
}

/* Those of one chain of tools, or else the first and the last. */
static void print_commands(const char *history, FILE *stream) {
    enum { CHAIN = 5 };
    size_t lines = 1;
    for (const char *c = history; *c; c++) lines += *c == '\n';
    if (lines <= CHAIN)
        print_lines(stream, "commands", history);
    else
        fprintf(stream, LABEL "%.*s\n" LABEL "... %s\n", "commands", (int)strcspn(history, "\n"), history, "",
                strrchr(history, '\n') + 1);
}

Status print_summary(const DataFile *file, FILE *stream) {
    TRY(read_through(file->reader));
    SCOPED_BY(drop_series_release) DropSeries series = {0};
    TRY(drop_series_load(file, &series));
    const Problem *problem = &file->setup.problem;
    const double longest = series.half_lengths[largest_of(3 * series.drops, series.half_lengths)];
    const Units units = {shown_in(file, longest, "m"), shown_in(file, problem->time.end, "s")};
    print_lines(stream, "stage", file_kind_name(file->kind));
    fprintf(stream, LABEL "%s: %zu drop%s of degree %d, ", "case", file->spec.file, problem->drops,
            problem->drops == 1 ? "" : "s", problem->degree);
    if (problem_is_unsteady(problem))
        fprintf(stream, "unsteady to t = %.6g%s\n", problem->time.end * units.time.factor, units.time.text);
    else
        fputs("static\n", stream);
    print_setting(file, units.length, stream);
    TRY(print_run(file, &units, stream));
    TRY(print_outputs(file, stream));
    TRY(print_estimates(file, stream));
    TRY(print_scalar(file->reader, "cost", "/cost/value", stream));
    TRY(print_scalar(file->reader, "r.m.s. misfit", "/fit/rms", stream));
    TRY(print_scalar(file->reader, "GMRES", "/flow/iterations", stream));
    TRY(print_scalar(file->reader, "best error", "/check/best_error", stream));
    TRY(print_scalar(file->reader, "tolerance", "/check/tolerance", stream));
    print_descent(&file->descent, stream);
    TRY(print_controls(file, stream));
    print_drops(file, &series, units.length, stream);
    TRY(print_interfaces(file, units.length, stream));
    print_commands(file->history, stream);
    return STATUS_OK;
}
