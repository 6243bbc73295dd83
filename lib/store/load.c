/* Makes a DataFile from a case file, or reads one. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "case/automatic.h"
#include "case/observed.h"
#include "store/axes.h"
#include "store/footprint.h"
#include "store/inherit.h"
#include "store/parts.h"
#include "store/steps.h"

void datafile_release(DataFile *file) {
    descent_release(&file->descent);
    design_release(&file->design);
    setup_release(&file->setup);
    case_release(&file->spec);
    reader_destroy(file->reader);
    FREE(file->history, file->phi, file->points, file->change);
    *file = (DataFile){0};
}

/* Works out the case, and the axes that follow from it. An automatic degree is no less than `degree`. */
static Status resolve(DataFile *file, int degree, bool solves) {
    TRY(case_choose_properties(&file->spec));
    TRY(case_resolve(&file->spec, &file->setup));
    Problem *problem = &file->setup.problem;
    if (problem->resolution.automatic && degree > problem->degree) problem->degree = degree;
    file->axes = problem_axes(problem, problem->degree);
    file->axes.si = file->setup.si;
    file->axes.length[AXIS_CONTROL] = design_control_count(problem, file->setup.optimize.controls);
    return problem_check_memory(problem, solves);
}

static void set_coordinates(DataFile *file) {
    const Sphere *sphere = file->design.sphere;
    file->phi = RESIZE(double, file->phi, sphere->longitudes);
    for (size_t i = 0; i < sphere->longitudes; i++) file->phi[i] = sphere_phi(sphere, i);
    file->axes.coordinates[AXIS_THETA] = sphere->theta;
    file->axes.coordinates[AXIS_PHI] = file->phi;
}

static Status create_design(DataFile *file, const double *base) {
    TRY(design_create(&file->setup.problem, file->setup.optimize.controls, base, &file->design));
    set_coordinates(file);
    return STATUS_OK;
}

void datafile_follow_grid(DataFile *file, Writer *writer) {
    const int degree = file->design.sphere->degree;
    if ((size_t)degree + 1 != file->axes.length[AXIS_THETA]) {
        free(file->points);
        file->points = NULL;
    }
    set_coordinates(file);
    axes_set_degree(&file->axes, degree);
    if (!writer) return;
    axes_set_degree(writer_axes(writer), degree);
    memcpy(writer_axes(writer)->coordinates, file->axes.coordinates, sizeof file->axes.coordinates);
}

void datafile_keep_fixed_steps(DataFile *file) {
    Problem *problem = &file->setup.problem;
    if (!problem_is_unsteady(problem) || problem->time.fixed) return;
    problem->time.fixed = file->keeps_fixed_steps = true;
    file->axes.length[AXIS_STAGE] = problem_axes(problem, problem->degree).length[AXIS_STAGE];
}

static bool is_table(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension && (strcasecmp(extension, ".csv") == 0 || strcasecmp(extension, ".txt") == 0);
}

/* From an earlier file, from a table of drops or, if both are NULL, from the case's own shapes. */
static Status create(const DataFile *source, const char *table, DataFile *file) {
    TRY(resolve(file, source ? source->design.sphere->degree : 0, false));
    if (table) TRY(setup_observe_drops(&file->setup, table));
    if (table) file->setup.random.count = 0;
    const Problem *problem = &file->setup.problem;
    if (!source) {
        SCOPED double *base = setup_first_modes(&file->setup);
        return create_design(file, base);
    }
    SCOPED double *base = NEW_ROWS(double, problem->drops, 3 * mode_count(problem->degree));
    TRY(inherit_surfaces(source, problem, base));
    TRY(inherit_last_lattice(source, &file->setup.problem.domain.lattice));
    TRY(create_design(file, base));
    return inherit_fields(source, &file->design);
}

Status datafile_create(const char *case_path, const TextList *settings, const char *from, DataFile *file) {
    *file = (DataFile){0};
    TRY(case_read(case_path, &file->spec));
    for (size_t i = 0; i < settings->count; i++)
        TRY(case_override(&file->spec, settings->items[i], &(CaseChange){0}));
    if (!from || is_table(from)) return create(NULL, from, file);
    SCOPED_BY(datafile_release) DataFile source = {0};
    TRY(datafile_load(from, &(TextList){0}, false, &source));
    return create(&source, NULL, file);
}

static Status load_kind(DataFile *file) {
    SCOPED char *name = NULL;
    TRY(reader_label(file->reader, "/", "stage", &name));
    while (file->kind < FILE_CHECK && strcmp(name, file_kind_name(file->kind)) != 0) file->kind++;
    if (strcmp(name, file_kind_name(file->kind)) == 0) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "%s has the unknown stage '%s'; make the file again",
                reader_name(file->reader), name);
}

typedef struct {
    uint64_t of_case, of_surfaces, of_controls;
} Digests;

static Status load_digests(Reader *reader, Digests *digests) {
    SCOPED char *text = NULL;
    TRY(reader_label(reader, "/", "digest", &text));
    char *next = text;
    digests->of_case = strtoull(next, &next, 16);
    digests->of_surfaces = strtoull(next, &next, 16);
    digests->of_controls = strtoull(next, &next, 16);
    return STATUS_OK;
}

static Status apply_settings(DataFile *file, const TextList *settings) {
    for (size_t i = 0; i < settings->count; i++) {
        CaseChange change;
        TRY(case_override(&file->spec, settings->items[i], &change));
        if (!change.changed || change.affects == AFFECTS_OPTIMIZER) continue;
        if (change.affects == AFFECTS_DESIGN)
            return FAIL(STATUS_BAD_INPUT,
                        "-s %s contradicts the design in %s; run shgeom again with this setting",
                        settings->items[i], reader_name(file->reader));
        if (!file->change) file->change = memory_format("-s %s", settings->items[i]);
    }
    return STATUS_OK;
}

static Status load_base(DataFile *file, double **base) {
    const Problem *problem = &file->setup.problem;
    if (design_moves_surfaces(problem, file->setup.optimize.controls))
        return reader_get_new(file->reader, "/control/base", base);
    TRY(reader_get_new(file->reader, "/geometry/points", &file->points));
    Sphere *sphere = sphere_create(problem->degree);
    *base = SCRATCH(double, problem->drops * 3 * sphere->modes);
    sphere_analyze(sphere, 3 * problem->drops, file->points, *base);
    sphere_destroy(sphere);
    return STATUS_OK;
}

static Status load_lattice(DataFile *file) {
    Lattice *lattice = &file->setup.problem.domain.lattice;
    if (!lattice_exists(lattice)) return STATUS_OK;
    double edges[9];
    TRY(reader_get(file->reader, "/geometry/lattice", edges));
    return inherit_lattice(reader_name(file->reader), lattice_of(edges), lattice);
}

static Status load_design(DataFile *file) {
    const Problem *problem = &file->setup.problem;
    SCOPED double *base = NULL, *control = NULL;
    TRY(load_lattice(file));
    TRY(load_base(file, &base));
    TRY(reader_get_new(file->reader, "/control/value", &control));
    TRY(create_design(file, base));
    for (size_t field = 0; field < problem->field_count; field++)
        TRY(reader_get(file->reader, field_path(problem->fields[field], FIELD_FIRST),
                       file->design.fields + field * problem->drops * file->design.sphere->nodes));
    design_set(&file->design, control);
    return STATUS_OK;
}

/* The axes whose lengths only the file knows. */
static Status measure_results(DataFile *file) {
    Reader *reader = file->reader;
    static const struct {
        const char *path;
        Axis axis;
    } measured[] = {{"/probe/points", AXIS_POINT},       {"/forward/time", AXIS_TIME},
                    {"/forward/break_time", AXIS_BREAK}, {"/forward/record", AXIS_STEP},
                    {"/forward/state", AXIS_STATE},      {"/check/step", AXIS_RUNG},
                    {"/check/adjoint", AXIS_DIRECTION}};
    for (size_t i = 0; i < COUNT_OF(measured); i++)
        if (reader_has(reader, measured[i].path))
            TRY(reader_measure(reader, measured[i].path, measured[i].axis, UINT32_MAX));
    size_t *length = reader_axes(reader)->length;
    const TimeOptions *time = &file->setup.problem.time;
    if (reader_has(reader, "/adjoint/stage_time")) {
        TRY(reader_measure(reader, "/adjoint/stage_time", AXIS_STEP, UINT32_MAX));
        length[AXIS_STAGE] = scheme_of(time->method)->stages;
    }
    if (reader_has(reader, "/forward/record_time"))
        TRY(reader_measure(reader, "/forward/record_time", AXIS_STEP, UINT32_MAX));
    if (time->fixed && time->output == 0 && length[AXIS_TIME] > 0 && file->kind != FILE_PARTIAL)
        length[AXIS_STEP] = length[AXIS_TIME] - 1;
    return STATUS_OK;
}

/* Costs from different steps cannot be compared, so a run or an optimisation goes on as it began. */
static bool was_begun_with_fixed_steps(Reader *reader) {
    if (reader_version(reader) > 1) return reader_has_label(reader, "/", "steps");
    return reader_has(reader, "/forward") || reader_has(reader, "/optimizer");
}

/* Of the run that the case describes; 0 if there is none. */
static double duration_of(const Case *spec) {
    SCOPED_BY(setup_release) Setup setup = {0};
    return case_resolve(spec, &setup) == STATUS_OK ? problem_duration(&setup.problem) : 0;
}

/* A new string. */
static char *edit_of_surfaces(const DataFile *file) {
    char *words = memory_format("the edit of %s", file->points ? "/geometry/points" : "/control/base");
    for (size_t field = 0; field < file->setup.problem.field_count; field++) {
        SCOPED char *shorter = words;
        words =
            memory_format("%s or %s", shorter, field_path(file->setup.problem.fields[field], FIELD_FIRST));
    }
    return words;
}

Status datafile_load(const char *path, const TextList *settings, bool solves, DataFile *file) {
    *file = (DataFile){0};
    Digests stored;
    TRY(reader_open(path, &file->reader));
    TRY(load_kind(file));
    TRY(reader_label(file->reader, "/", "history", &file->history));
    TRY(load_digests(file->reader, &stored));
    TRY(stored_case_load(file->reader, &file->spec));
    if (digest_of_case(&file->spec) != stored.of_case)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: /case was edited, and the rest of the file no longer follows from it; "
                    "change the case file and run shgeom, or use -s",
                    reader_name(file->reader));
    const bool optimised = reader_has(file->reader, "/optimizer") || strstr(file->history, " --controls ");
    const double optimised_for = solves && settings->count > 0 && optimised ? duration_of(&file->spec) : 0;
    TRY(apply_settings(file, settings));
    enum { MOST_RINGS = 129 };
    /* A shape that is wrong shows when the points are read. */
    reader_measure(file->reader, "/geometry/points", AXIS_THETA, MOST_RINGS);
    TRY(resolve(file, (int)reader_axes(file->reader)->length[AXIS_THETA] - 1, solves));
    if (!file->change && was_begun_with_fixed_steps(file->reader)) datafile_keep_fixed_steps(file);
    *reader_axes(file->reader) = file->axes;
    TRY(load_design(file));
    if (optimised_for > 0)
        inherit_warn_of_rescaling(reader_name(file->reader), optimised_for, &file->setup.problem);
    TRY(stored_descent_load(file->reader, &file->design, &file->descent));
    if (!file->change && digest_of_surfaces(file, file->points) != stored.of_surfaces)
        file->change = edit_of_surfaces(file);
    if (!file->change && digest_of_controls(&file->design) != stored.of_controls) {
        file->change = memory_format("the edit of /control/value");
        file->only_controls_changed = true;
    }
    return measure_results(file);
}
