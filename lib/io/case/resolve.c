#include "io/case/resolve.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "io/case/words.h"

static int whole(const Settings *settings, KeyId id) {
    return (int)settings_number(settings, id);
}

/* Where a key says auto or is not in force, its number is 0, which is what the options ask for. */
static void resolve_options(const Settings *settings, Setup *setup) {
    const Value *values = settings->values;
    Problem *problem = &setup->problem;
    problem->degree = whole(settings, KEY_DEGREE);
    memcpy(problem->gravity, values[KEY_GRAVITY].number, sizeof problem->gravity);
    problem->tangential = (Tangential)whole(settings, KEY_TANGENTIAL);
    problem->filter = (Filter){
        .alpha = settings_number(settings, KEY_FILTER_ALPHA),
        .cross_validate = values[KEY_FILTER_ALPHA].word,
        .power = whole(settings, KEY_FILTER_POWER),
        .order = values[KEY_FILTER_ORDER].word ? -1 : whole(settings, KEY_FILTER_ORDER),
    };
    problem->layer = (LayerOptions){
        .quadrature = (QuadratureKind)whole(settings, KEY_QUADRATURE),
        .summation = (SummationKind)whole(settings, KEY_SUMMATION),
        .tolerance = settings_number(settings, KEY_TOLERANCE),
        .qbx.elements = {whole(settings, KEY_ELEMENTS), (int)values[KEY_ELEMENTS].number[1]},
        .qbx.order = whole(settings, KEY_ORDER),
        .qbx.oversampled_order = whole(settings, KEY_OVERSAMPLED_ORDER),
        .qbx.expansion_order = whole(settings, KEY_EXPANSION_ORDER),
    };
    problem->time = (TimeOptions){
        .end = settings_number(settings, KEY_END),
        .step = settings_number(settings, KEY_STEP),
        .courant = settings_number(settings, KEY_COURANT),
        .method = (TimeMethod)whole(settings, KEY_TIME_METHOD),
    };
    problem->cost = (CostWeights){
        .normal_velocity = settings_number(settings, KEY_NORMAL_VELOCITY),
        .normal_target = settings_number(settings, KEY_NORMAL_TARGET),
        .track = settings_number(settings, KEY_TRACK),
        .final = settings_number(settings, KEY_FINAL),
        .shape = settings_number(settings, KEY_SHAPE),
        .volume = settings_number(settings, KEY_VOLUME),
        .effort = settings_number(settings, KEY_EFFORT),
    };
    setup->optimize = (OptimizeOptions){
        .control = (ControlKind)whole(settings, KEY_CONTROL),
        .method = (DescentMethod)whole(settings, KEY_DESCENT_METHOD),
        .iterations = whole(settings, KEY_ITERATIONS),
        .cost_tolerance = settings_number(settings, KEY_COST_TOLERANCE),
        .gradient_tolerance = settings_number(settings, KEY_GRADIENT_TOLERANCE),
        .max_step = settings_number(settings, KEY_MAX_STEP),
        .first_step = settings_number(settings, KEY_FIRST_STEP),
        .memory = whole(settings, KEY_MEMORY),
    };
}

static Status check_options(const Settings *settings, const Setup *setup) {
    const Value *values = settings->values;
    const QbxOptions *qbx = &setup->problem.layer.qbx;
    if (qbx->oversampled_order < qbx->order)
        return FAIL(STATUS_BAD_INPUT, "%s: oversampled_order = %d is below order = %d; raise it",
                    values[values[KEY_OVERSAMPLED_ORDER].origin ? KEY_OVERSAMPLED_ORDER : KEY_ORDER].origin,
                    qbx->oversampled_order, qbx->order);
    if (problem_is_unsteady(&setup->problem)) {
        if (setup->problem.cost.volume != 0)
            return FAIL(STATUS_BAD_INPUT,
                        "%s: the cost volume needs a static case, since a moving drop keeps its "
                        "volume; set it to 0, or remove [time]",
                        values[KEY_VOLUME].origin);
        if (setup->optimize.control != CONTROL_FLOW)
            return FAIL(STATUS_BAD_INPUT,
                        "%s: control = %s needs a static case; remove [time], or control the flow",
                        values[KEY_CONTROL].origin, KEYS[KEY_CONTROL].words[setup->optimize.control]);
        return STATUS_OK;
    }
    static const KeyId UNSTEADY[] = {KEY_TRACK, KEY_FINAL, KEY_SHAPE, KEY_EFFORT};
    for (size_t i = 0; i < COUNT_OF(UNSTEADY); i++)
        if (settings_number(settings, UNSTEADY[i]) != 0)
            return FAIL(STATUS_BAD_INPUT,
                        "%s: the cost %s needs an unsteady case; add [time] with an end, or set it to 0",
                        values[UNSTEADY[i]].origin, KEYS[UNSTEADY[i]].name);
    return STATUS_OK;
}

static Status check_targets(const Settings *settings, const Problem *problem) {
    bool path = false, moment = false;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        path = path || problem->targets[drop].path;
        moment = moment || problem->targets[drop].has_moment;
    }
    static const KeyId TERMS[] = {KEY_TRACK, KEY_FINAL, KEY_SHAPE};
    for (size_t i = 0; i < COUNT_OF(TERMS); i++) {
        const KeyId id = TERMS[i];
        if (settings_number(settings, id) != 0 && !(id == KEY_SHAPE ? moment : path))
            return FAIL(STATUS_BAD_INPUT,
                        "%s: no drop has a target for the cost %s; give one %s, or set the cost to 0",
                        settings->values[id].origin, KEYS[id].name,
                        id == KEY_SHAPE ? "target_axes" : "a target or a path");
    }
    return STATUS_OK;
}

static int compare_drops(const void *first, const void *second, void *context) {
    char *const *names = context;
    const size_t a = *(const size_t *)first, b = *(const size_t *)second;
    const int order = strcmp(names[a], names[b]);
    return order != 0 ? order : (a > b) - (a < b);
}

static Status check_names(const Settings *settings, const Problem *problem) {
    size_t *order = NEW(size_t, problem->drops);
    for (size_t i = 0; i < problem->drops; i++) order[i] = i;
    qsort_r(order, problem->drops, sizeof *order, compare_drops, problem->names);
    Status status = STATUS_OK;
    for (size_t i = 1; i < problem->drops && status == STATUS_OK; i++) {
        const char *name = problem->names[order[i]];
        if (strcmp(problem->names[order[i - 1]], name) != 0) continue;
        char *first = drop_origin(settings, order[i - 1]), *second = drop_origin(settings, order[i]);
        status =
            FAIL(STATUS_BAD_INPUT, "%s: the drop '%s' is repeated (first at %s); give each drop its own name",
                 second, name, first);
        free(first);
        free(second);
    }
    free(order);
    return status;
}

/* A slip in the name after -s would otherwise add a drop at the origin. */
static Status check_added_drop(const Settings *settings, const Problem *problem, const char *name) {
    const bool added = strcmp(settings->sections[SECTION_DROP]->origin, "-s") == 0;
    if (!added || problem->drops == 1 || settings->values[KEY_CENTER].origin) return STATUS_OK;
    Suggestion suggestion = {.typed = name};
    for (size_t drop = 0; drop + 1 < problem->drops; drop++)
        suggestion_offer(&suggestion, problem->names[drop]);
    if (suggestion.best && suggestion.distance == 0)
        return FAIL(STATUS_BAD_INPUT, "-s: the drop '%s' is a row of a table; change it there", name);
    if (suggestion.best)
        return FAIL(STATUS_BAD_INPUT, "-s: the case has no drop '%s'; did you mean '%s'?", name,
                    suggestion.best);
    return FAIL(STATUS_BAD_INPUT, "-s: the case has no drop '%s'; to add one, give its center too", name);
}

static Status allocate(const Settings *settings, Setup *setup) {
    const Case *spec = settings->spec;
    size_t counts[SECTION_COUNT] = {0};
    for (size_t i = 0; i < spec->section_count; i++) {
        SectionKind kind = SECTION_COUNT;
        const char *name = NULL;
        TRY(section_find(spec->sections[i].title, &kind, &name));
        counts[kind]++;
    }
    const Table *table = settings->values[KEY_TABLE].table;
    const size_t drops = counts[SECTION_DROP] + (table ? table->rows : 0), flows = counts[SECTION_FLOW];
    const char *file = spec->file ? spec->file : "case";
    if (drops == 0)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the case %s; add a section such as [drop.a], or [drops] with a table", file,
                    spec->section_count == 0 ? "is empty, so it has no drops" : "has no drops");
    if (drops > MAX_DROPS)
        return FAIL(STATUS_BAD_INPUT, "%s: %zu drops are more than the limit of %d", file, drops, MAX_DROPS);
    if (flows > MAX_FLOWS)
        return FAIL(STATUS_BAD_INPUT, "%s: %zu flows are more than the limit of %d", file, flows, MAX_FLOWS);
    setup->problem.names = NEW(char *, drops);
    setup->problem.fluids = NEW(Fluid, drops);
    setup->problem.targets = NEW(Target, drops);
    setup->ellipsoids = NEW(Ellipsoid, drops);
    setup->problem.far_field.flows = NEW(Flow, flows);
    setup->flow_names = NEW(char *, flows);
    return STATUS_OK;
}

static Status resolve(Settings *settings, Setup *setup) {
    TRY(settings_load_unnamed(settings));
    resolve_options(settings, setup);
    TRY(allocate(settings, setup));
    for (size_t i = 0; i < settings->spec->section_count; i++) {
        const CaseSection *section = &settings->spec->sections[i];
        SectionKind kind = SECTION_COUNT;
        const char *name = NULL;
        TRY(section_find(section->title, &kind, &name));
        if (kind == SECTION_FLOW) TRY(resolve_flow(settings, section, name, setup));
        if (kind == SECTION_DROPS) TRY(resolve_drop_table(settings, setup));
        if (kind != SECTION_DROP) continue;
        TRY(resolve_drop(settings, section, name, setup));
        TRY(check_added_drop(settings, &setup->problem, name));
    }
    TRY(check_names(settings, &setup->problem));
    TRY(check_options(settings, setup));
    return check_targets(settings, &setup->problem);
}

Status case_resolve(const Case *spec, Setup *setup) {
    *setup = (Setup){0};
    Settings settings;
    settings_start(spec, &settings);
    const Status status = resolve(&settings, setup);
    settings_release(&settings);
    return status;
}
