/* Works out what a case means, and checks it as a whole. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/names.h"
#include "base/report.h"
#include "case/measured.h"
#include "case/parts.h"
#include "case/words.h"
#include "cost/terms.h"
#include "domain/table.h"
#include "model/drops.h"

static int whole(const Settings *settings, KeyId id) {
    return (int)settings_number(settings, id);
}

/* A cost term's weight is the key of its name in [cost]. */
static const Value *weight_of(const Settings *settings, size_t term) {
    KeyId id = KEY_NONE;
    if (key_find(SECTION_COST, COST_TERMS[term].name, &id) != STATUS_OK) abort();
    return &settings->values[id];
}

/* Where a key says auto or is not in force, its number is 0, which is what the options ask for. */
static void resolve_options(const Settings *settings, Setup *setup) {
    const Value *values = settings->values;
    Problem *problem = &setup->problem;
    const bool automatic = values[KEY_DEGREE].word;
    problem->degree = (int)(automatic ? settings->defaults : values)[KEY_DEGREE].number[0];
    problem->resolution =
        (ResolutionOptions){problem->degree, automatic, settings_number(settings, KEY_ACCURACY),
                            values[KEY_ACCURACY].origin != NULL};
    setup->si = settings->si;
    problem->viscosity = settings_number(settings, KEY_VISCOSITY);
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
        .tolerance_stated = values[KEY_TOLERANCE].origin != NULL,
        .qbx.elements = {whole(settings, KEY_ELEMENTS), (int)values[KEY_ELEMENTS].number[1]},
        .qbx.order = whole(settings, KEY_ORDER),
        .qbx.oversampled_order = whole(settings, KEY_OVERSAMPLED_ORDER),
        .qbx.expansion_order = whole(settings, KEY_EXPANSION_ORDER),
    };
    problem->time = (TimeOptions){
        .start = settings_number(settings, KEY_START),
        .end = settings_number(settings, KEY_END),
        .output = settings_number(settings, KEY_OUTPUT),
        .tolerance = settings_number(settings, KEY_TIME_TOLERANCE),
        .tolerance_stated = values[KEY_TIME_TOLERANCE].origin != NULL,
        .fixed = settings_fix_steps(settings),
        .step = settings_number(settings, KEY_STEP),
        .courant = settings_number(settings, KEY_COURANT),
        .method = (TimeMethod)whole(settings, KEY_TIME_METHOD),
    };
    if (!problem->layer.tolerance_stated)
        problem->layer.tolerance = fmax(problem->layer.tolerance, problem->domain.tolerance);
    if (!problem->time.tolerance_stated)
        problem->time.tolerance = fmax(problem->time.tolerance, problem->layer.tolerance);
    problem->cost.normal_target = settings_number(settings, KEY_NORMAL_TARGET);
    for (size_t term = 0; term < COST_TERM_COUNT; term++) {
        const Value *weight = weight_of(settings, term);
        problem->cost.automatic[term] = weight->word;
        problem->cost.weight[term] = weight->word ? 1 : weight->number[0];
    }
    static const ControlKind CHOICES[] = {CONTROL_FLOW, CONTROL_SPHEROID, CONTROL_SHAPE};
    setup->optimize = (OptimizeOptions){
        .controls = CONTROL_BIT(CHOICES[whole(settings, KEY_CONTROL)]),
        .method = (DescentMethod)whole(settings, KEY_DESCENT_METHOD),
        .iterations = whole(settings, KEY_ITERATIONS),
        .cost_tolerance =
            values[KEY_COST_TOLERANCE].word ? -1 : settings_number(settings, KEY_COST_TOLERANCE),
        .gradient_tolerance =
            values[KEY_GRADIENT_TOLERANCE].word ? -1 : settings_number(settings, KEY_GRADIENT_TOLERANCE),
        .max_step = settings_number(settings, KEY_MAX_STEP),
        .first_step = settings_number(settings, KEY_FIRST_STEP),
        .memory = whole(settings, KEY_MEMORY),
    };
}

typedef struct {
    const Settings *settings;
    SectionKind kind;
} SectionValues;

static const double *find_numbers(const void *context, const char *key, const char **origin) {
    const SectionValues *section = context;
    KeyId id = KEY_NONE;
    if (key_find(section->kind, key, &id) != STATUS_OK) abort();
    const Value *value = &section->settings->values[id];
    *origin = value->origin;
    return value->set ? value->number : NULL;
}

static Status resolve_domain(const Settings *settings, Domain *domain) {
    for (SectionKind kind = 0; kind < SECTION_COUNT; kind++) {
        if (!settings->sections[kind]) continue;
        const DomainKeys keys = {&(SectionValues){settings, kind}, settings->sections[kind]->origin,
                                 find_numbers};
        const DomainKind *chosen = domain_chosen(SECTIONS[kind].name, &keys);
        if (chosen && domain->kind)
            return FAIL(STATUS_BAD_INPUT, "%s: [%s] cannot go with [%s]; keep one of them", keys.origin,
                        chosen->section, domain->kind->section);
        if (chosen) TRY(chosen->create(&keys, domain));
    }
    return STATUS_OK;
}

static Status check_options(const Settings *settings, const Setup *setup) {
    const Value *values = settings->values;
    const QbxOptions *qbx = &setup->problem.layer.qbx;
    if (qbx->oversampled_order < qbx->order)
        return FAIL(STATUS_BAD_INPUT, "%s: oversampled_order = %d is below order = %d; raise it",
                    values[values[KEY_OVERSAMPLED_ORDER].origin ? KEY_OVERSAMPLED_ORDER : KEY_ORDER].origin,
                    qbx->oversampled_order, qbx->order);
    const TimeOptions *time = &setup->problem.time;
    /* Beyond this the clock has too few digits left for a step. */
    const double shortest_run = 1e-6 * fabs(time->start);
    if (problem_is_unsteady(&setup->problem) && !(time->end - time->start > shortest_run))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: start = %.15g must come before end = %.15g, by more than a millionth of itself",
                    values[KEY_START].origin, time->start, time->end);
    if (problem_is_unsteady(&setup->problem) && !(setup->optimize.controls & CONTROL_BIT(CONTROL_FLOW)))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: control = %s needs a static case; remove [time], or control the flow",
                    values[KEY_CONTROL].origin, KEYS[KEY_CONTROL].words[whole(settings, KEY_CONTROL)]);
    return STATUS_OK;
}

static Status check_term(const Problem *problem, const CostTerm *term, const char *origin) {
    if (term->static_only && problem_is_unsteady(problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the cost %s needs a static case, since %s; set it to 0, or remove [time]", origin,
                    term->name, term->static_only);
    if (term->unsteady_only && !problem_is_unsteady(problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the cost %s needs an unsteady case; add [time] with an end, or set it to 0", origin,
                    term->name);
    for (size_t drop = 0; drop < problem->drops; drop++)
        if (!term->applies || term->applies(&problem->targets[drop])) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: no drop has a target for the cost %s; give one %s, or set the cost to 0", origin,
                term->name, term->target);
}

static Status check_cost(const Settings *settings, const Problem *problem) {
    for (size_t term = 0; term < COST_TERM_COUNT; term++)
        if (problem->cost.weight[term] != 0)
            TRY(check_term(problem, &COST_TERMS[term], weight_of(settings, term)->origin));
    return STATUS_OK;
}

static Status check_names(const Settings *settings, const Problem *problem) {
    SCOPED size_t *order = names_in_order(problem->drops, problem->names);
    for (size_t i = 1; i < problem->drops; i++) {
        const char *name = problem->names[order[i]];
        if (strcmp(problem->names[order[i - 1]], name) != 0) continue;
        SCOPED char *first = drop_origin(settings, order[i - 1]), *second = drop_origin(settings, order[i]);
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the drop '%s' is repeated (first at %s); give each drop its own name", second, name,
                    first);
    }
    return STATUS_OK;
}

/* A slip in the name after -s would otherwise add a drop at the origin. */
static Status check_added_drop(const Settings *settings, const Problem *problem, const char *name) {
    const bool added = strcmp(settings->sections[SECTION_DROP]->origin, "-s") == 0;
    if (!added || problem->drops == 1 || settings->values[KEY_CENTER].origin ||
        settings->values[KEY_SHAPE].set)
        return STATUS_OK;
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
    size_t counts[MAX_SECTIONS] = {0};
    for (size_t i = 0; i < spec->section_count; i++) {
        const SectionKind kind = section_kind(&spec->sections[i]);
        counts[section_has_amplitude(kind) ? SECTION_FLOW : kind]++;
    }
    if (counts[SECTION_DROPS] > 0 && !settings->values[KEY_TABLE].set && many_drops(settings) == 0)
        return FAIL(STATUS_BAD_INPUT, "%s: [drops] needs the key table, or count",
                    settings->sections[SECTION_DROPS]->origin);
    const size_t drops = counts[SECTION_DROP] + many_drops(settings), flows = counts[SECTION_FLOW];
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
    setup->shapes = NEW(Shape, drops);
    setup->own_keys = NEW(uint32_t, drops);
    setup->problem.far_field.flows = NEW(Flow, flows);
    return STATUS_OK;
}

static Status resolve(Settings *settings, Setup *setup) {
    TRY(settings_load_unnamed(settings));
    TRY(resolve_domain(settings, &setup->problem.domain));
    resolve_options(settings, setup);
    TRY(allocate(settings, setup));
    for (size_t i = 0; i < settings->spec->section_count; i++) {
        const CaseSection *section = &settings->spec->sections[i];
        SectionKind kind = SECTION_COUNT;
        const char *name = NULL;
        TRY(section_find(section->title, &kind, &name));
        if (section_has_amplitude(kind)) TRY(resolve_flow(settings, kind, section, name, setup));
        if (kind == SECTION_DROPS)
            TRY((settings->values[KEY_TABLE].set ? resolve_drop_table : resolve_random_drops)(settings,
                                                                                              setup));
        if (kind != SECTION_DROP) continue;
        TRY(resolve_drop(settings, section, name, setup));
        TRY(check_added_drop(settings, &setup->problem, name));
    }
    for (size_t drop = 0; setup->problem.resolution.automatic && drop < setup->problem.drops; drop++)
        if (setup->shapes[drop].degree > setup->problem.degree)
            setup->problem.degree = setup->shapes[drop].degree;
    setup->problem.layer.accuracy = quadrature_accuracy(&setup->problem, setup->problem.resolution.accuracy);
    problem_list_effects(&setup->problem);
    TRY(resolve_box(settings, setup));
    TRY(check_names(settings, &setup->problem));
    const Table *tables = settings->spec->tables;
    for (size_t i = 0; i < settings->spec->table_count; i++)
        if (i == 0 || strcmp(tables[i].file, tables[i - 1].file) != 0)
            measured_check_names(&tables[i], &setup->problem);
    TRY(check_shared_properties(settings, &setup->problem));
    TRY(check_options(settings, setup));
    TRY(resolve_vary(settings, setup));
    return check_cost(settings, &setup->problem);
}

Status case_resolve(const Case *spec, Setup *setup) {
    *setup = (Setup){0};
    SCOPED_BY(settings_release) Settings settings = settings_create(spec);
    return resolve(&settings, setup);
}

double *setup_first_modes(const Setup *setup) {
    const double noticeable = 1e-3;
    const Problem *problem = &setup->problem;
    const size_t count = mode_count(problem->degree);
    double *modes = NEW_ROWS(double, problem->drops, 3 * count);
    SCOPED Ellipsoid *ellipsoids = DUPLICATE(Ellipsoid, setup->ellipsoids, problem->drops);
    place_random_drops(setup, ellipsoids);
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Shape *shape = &setup->shapes[drop];
        if (!shape->modes) {
            ellipsoid_modes(&ellipsoids[drop], count, modes + 3 * count * drop);
            continue;
        }
        modes_copy(3, shape->degree, shape->modes, problem->degree, modes + 3 * count * drop);
        if (shape_tail(shape, problem->degree) > noticeable)
            report_warning("degree %d leaves out %.2g radii of the shape of drop '%s', which has degree %d: "
                           "raise surface.degree, or set it to auto",
                           problem->degree, shape_tail(shape, problem->degree), problem->names[drop],
                           shape->degree);
    }
    return modes;
}

void setup_release(Setup *setup) {
    Problem *problem = &setup->problem;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        FREE(problem->names[drop], setup->shapes[drop].modes);
        path_destroy(problem->targets[drop].path);
        if (problem->targets[drop].outline) shape_surface_destroy(problem->targets[drop].outline);
    }
    for (size_t i = 0; i < problem->parameter_count; i++) {
        FREE(problem->parameters[i].name, problem->parameters[i].acts_on);
    }
    FREE(problem->parameters, problem->measurements, setup->own_keys);
    far_field_release(&problem->far_field);
    domain_release(&problem->domain);
    FREE(problem->names, problem->fluids, problem->targets, setup->ellipsoids, setup->shapes);
    *setup = (Setup){0};
}
