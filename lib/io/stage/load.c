/* Makes a stage from a case file or from a stage file. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"
#include "evolve/footprint.h"
#include "evolve/forward.h"
#include "io/resources.h"
#include "io/stage/parts.h"

void stage_release(Stage *stage) {
    descent_release(&stage->descent);
    design_release(&stage->design);
    setup_release(&stage->setup);
    case_release(&stage->spec);
    reader_destroy(stage->reader);
    free(stage->history);
    free(stage->phi);
    free(stage->points);
    free(stage->change);
    *stage = (Stage){0};
}

/* Works out the case, and the axes that follow from it. */
static Status resolve(Stage *stage, bool solves) {
    enum { GEOMETRY_PER_NODE = 40 }; /* doubles, for the surfaces and their copies on the way to a file */
    TRY(case_resolve(&stage->spec, &stage->setup));
    const Problem *problem = &stage->setup.problem;
    size_t *length = stage->axes.length;
    length[AXIS_DROP] = problem->drops;
    length[AXIS_THETA] = (size_t)problem->degree + 1;
    length[AXIS_PHI] = 2 * length[AXIS_THETA];
    length[AXIS_XYZ] = length[AXIS_XYZ2] = 3;
    length[AXIS_MODE] = mode_count(problem->degree);
    length[AXIS_CONTROL] = setup_control_count(&stage->setup);
    length[AXIS_FLOW] = problem->far_field.count;
    length[AXIS_FIELD] = record_fields(problem);
    length[AXIS_STAGE] = scheme_of(problem->time.method)->stages;
    const double nodes = (double)(problem->drops * length[AXIS_THETA] * length[AXIS_PHI]);
    return resources_check_memory(solves ? problem_memory(problem)
                                         : nodes * GEOMETRY_PER_NODE * sizeof(double));
}

static Status create_design(Stage *stage, const double *base) {
    TRY(design_create(&stage->setup.problem, stage->setup.optimize.control, base, &stage->design));
    const Sphere *sphere = stage->design.sphere;
    stage->phi = NEW(double, sphere->longitudes);
    for (size_t i = 0; i < sphere->longitudes; i++) stage->phi[i] = sphere_phi(sphere, i);
    stage->axes.coordinates[AXIS_THETA] = sphere->theta;
    stage->axes.coordinates[AXIS_PHI] = stage->phi;
    return STATUS_OK;
}

/* A series of lower degree is a prefix of one of higher degree. */
static Status copy_surfaces(const Stage *source, const Problem *problem, double *base) {
    const size_t from = source->design.sphere->modes, to = mode_count(problem->degree);
    if (source->setup.problem.drops != problem->drops)
        return FAIL(STATUS_BAD_INPUT,
                    "%s has %zu drops and the case has %zu; --from needs the same drops in the "
                    "same order",
                    reader_name(source->reader), source->setup.problem.drops, problem->drops);
    if (reader_has(source->reader, "/forward")) TRY(stage_take_results(source));
    if (source->kind == STAGE_PARTIAL)
        report_note("%s is a partial run; taking the surfaces of its last step", reader_name(source->reader));
    double *modes = NULL;
    const Status status = stage_latest_modes(source, &modes);
    for (size_t i = 0; status == STATUS_OK && i < 3 * problem->drops; i++)
        memcpy(base + i * to, modes + i * from, (from < to ? from : to) * sizeof *base);
    free(modes);
    return status;
}

static Status first_surfaces(const Setup *setup, const char *from, double *base) {
    if (!from) {
        const size_t modes = mode_count(setup->problem.degree);
        for (size_t i = 0; i < setup->problem.drops; i++)
            ellipsoid_modes(&setup->ellipsoids[i], modes, base + 3 * modes * i);
        return STATUS_OK;
    }
    Stage source;
    Status status = stage_load(from, &(TextList){0}, false, &source);
    if (status == STATUS_OK) status = copy_surfaces(&source, &setup->problem, base);
    stage_release(&source);
    return status;
}

Status stage_create(const char *case_path, const TextList *settings, const char *from, Stage *stage) {
    *stage = (Stage){0};
    TRY(case_read(case_path, &stage->spec));
    for (size_t i = 0; i < settings->count; i++)
        TRY(case_override(&stage->spec, settings->items[i], &(CaseChange){0}));
    TRY(resolve(stage, false));
    double *base = NEW(double, dataset_size(schema_find("/control/base"), &stage->axes));
    Status status = first_surfaces(&stage->setup, from, base);
    if (status == STATUS_OK) status = create_design(stage, base);
    free(base);
    return status;
}

static Status load_kind(Stage *stage) {
    char *name = NULL;
    TRY(reader_label(stage->reader, "/", "stage", &name));
    while (stage->kind < STAGE_CHECK && strcmp(name, stage_name(stage->kind)) != 0) stage->kind++;
    Status status = STATUS_OK;
    if (strcmp(name, stage_name(stage->kind)) != 0)
        status = FAIL(STATUS_BAD_INPUT, "%s has the unknown stage '%s'; make the file again",
                      reader_name(stage->reader), name);
    free(name);
    return status;
}

typedef struct {
    uint64_t of_case, of_surfaces, of_controls;
} Digests;

static Status load_digests(Reader *reader, Digests *digests) {
    char *text = NULL, *next = NULL;
    TRY(reader_label(reader, "/", "digest", &text));
    digests->of_case = strtoull(text, &next, 16);
    digests->of_surfaces = strtoull(next, &next, 16);
    digests->of_controls = strtoull(next, &next, 16);
    free(text);
    return STATUS_OK;
}

static Status apply_settings(Stage *stage, const TextList *settings) {
    for (size_t i = 0; i < settings->count; i++) {
        CaseChange change;
        TRY(case_override(&stage->spec, settings->items[i], &change));
        if (!change.changed || change.affects == AFFECTS_OPTIMIZER) continue;
        if (change.affects == AFFECTS_DESIGN)
            return FAIL(STATUS_BAD_INPUT,
                        "-s %s contradicts the design in %s; run shgeom again with this setting",
                        settings->items[i], reader_name(stage->reader));
        if (!stage->change) stage->change = memory_format("-s %s", settings->items[i]);
    }
    return STATUS_OK;
}

static Status load_base(Stage *stage, double **base) {
    const Problem *problem = &stage->setup.problem;
    if (stage->setup.optimize.control != CONTROL_FLOW)
        return reader_get_new(stage->reader, "/control/base", base);
    TRY(reader_get_new(stage->reader, "/geometry/points", &stage->points));
    Sphere *sphere = sphere_create(problem->degree);
    *base = SCRATCH(double, problem->drops * 3 * sphere->modes);
    sphere_analyze(sphere, 3 * problem->drops, stage->points, *base);
    sphere_destroy(sphere);
    return STATUS_OK;
}

static Status load_design(Stage *stage) {
    double *base = NULL, *control = NULL;
    Status status = load_base(stage, &base);
    if (status == STATUS_OK) status = reader_get_new(stage->reader, "/control/value", &control);
    if (status == STATUS_OK) status = create_design(stage, base);
    if (status == STATUS_OK) design_set(&stage->design, control);
    free(control);
    free(base);
    return status;
}

/* The axes whose lengths only the file knows. */
static Status measure_results(Stage *stage) {
    Reader *reader = stage->reader;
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
    if (stage->kind != STAGE_PARTIAL && stage_times(stage) > 0)
        reader_axes(reader)->length[AXIS_STEP] = stage_times(stage) - 1;
    return STATUS_OK;
}

Status stage_load(const char *path, const TextList *settings, bool solves, Stage *stage) {
    *stage = (Stage){0};
    Digests stored;
    TRY(reader_open(path, &stage->reader));
    TRY(load_kind(stage));
    TRY(reader_label(stage->reader, "/", "history", &stage->history));
    TRY(load_digests(stage->reader, &stored));
    TRY(stored_case_load(stage->reader, &stage->spec));
    if (digest_of_case(&stage->spec) != stored.of_case)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: /case was edited, and the rest of the file no longer follows from it; "
                    "change the case file and run shgeom, or use -s",
                    reader_name(stage->reader));
    TRY(apply_settings(stage, settings));
    TRY(resolve(stage, solves));
    *reader_axes(stage->reader) = stage->axes;
    TRY(load_design(stage));
    TRY(stored_descent_load(stage->reader, &stage->descent));
    if (!stage->change && digest_of_surfaces(stage, stage->points) != stored.of_surfaces)
        stage->change = memory_format("the edit of %s", stage->points ? "/geometry/points" : "/control/base");
    if (!stage->change && digest_of_controls(&stage->design) != stored.of_controls) {
        stage->change = memory_format("the edit of /control/value");
        stage->only_controls_changed = true;
    }
    return measure_results(stage);
}

size_t stage_times(const Stage *stage) {
    return reader_axes(stage->reader)->length[AXIS_TIME];
}

Status stage_latest_modes(const Stage *stage, double **modes) {
    if (reader_has(stage->reader, "/forward"))
        return reader_get_new(stage->reader, "/forward/final_modes", modes);
    *modes =
        DUPLICATE(double, stage->design.modes, stage->setup.problem.drops * 3 * stage->design.sphere->modes);
    return STATUS_OK;
}
