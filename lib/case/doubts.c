#include "case/doubts.h"

#include "base/memory.h"
#include "base/report.h"
#include "case/measured.h"
#include "case/parts.h"
#include "model/drops.h"
#include "model/numbers.h"

/* In metres. A larger drop whose size has no unit was probably given in microns or millimetres. */
static const double LARGE_DROP = 0.1;

/* Keys that act only through another. Whoever gives that other one, even as 0, is taken to know. */
static const struct {
    KeyId key;
    SectionKind section;
    const char *partners[2];
} DEPENDENTS[] = {
    {KEY_TARGET, SECTION_COST, {"track", "final"}},
    {KEY_PATH, SECTION_COST, {"track", "final"}},
    {KEY_TARGET_AXES, SECTION_COST, {"shape"}},
    {KEY_TARGET_VOLUME, SECTION_COST, {"volume"}},
    {KEY_TARGET_SHAPE, SECTION_COST, {"outline"}},
    {KEY_MEASURED, SECTION_COST, {"fit"}},
    {KEY_NORMAL_TARGET, SECTION_COST, {"normal_velocity"}},
    {KEY_FILTER_POWER, SECTION_SURFACE, {"filter_alpha"}},
    {KEY_ELEMENTS, SECTION_SOLVER, {"quadrature"}},
    {KEY_ORDER, SECTION_SOLVER, {"quadrature"}},
    {KEY_OVERSAMPLED_ORDER, SECTION_SOLVER, {"quadrature"}},
    {KEY_EXPANSION_ORDER, SECTION_SOLVER, {"quadrature"}},
};

/* The drops of one section: [drop.NAME], or [drops] with its table. */
typedef struct {
    Settings settings;
    const Setup *setup;
    const Surface *surfaces;
    const Table *table; /* NULL for a single drop */
    size_t drop;        /* the first of them */
    const char *origin;
    bool warned[MAX_KEYS];
} Review;

/* How a key reached the drops: from their section, their table or [fluid]. */
typedef struct {
    const char *origin; /* NULL if it did not */
    bool has_unit;
} Source;

static Source source_of(const Review *review, KeyId id) {
    const Table *table = review->table;
    const Value *values = review->settings.values;
    if (table && KEYS[id].columns[0]) {
        const size_t column = table_column(table, KEYS[id].columns[0]);
        if (column < table->columns) return (Source){table->file, table->units && *table->units[column]};
        const char *rival = KEYS[KEYS[id].excludes[0]].columns[0];
        if (rival && table_column(table, rival) < table->columns) return (Source){0};
    }
    const Value *value = &values[values[id].origin || !values[id].set ? id : KEYS[id].inherits];
    return (Source){value->origin, value->measure.has_unit};
}

static bool is_first_warning(Review *review, KeyId id) {
    const bool first = !review->warned[id];
    review->warned[id] = true;
    return first;
}

static void review_dependents(Review *review) {
    for (size_t i = 0; i < COUNT_OF(DEPENDENTS); i++) {
        const KeyId id = DEPENDENTS[i].key;
        const SectionKind section = DEPENDENTS[i].section;
        const char *const *partners = DEPENDENTS[i].partners, *origin = source_of(review, id).origin;
        /* A plain simulation may have targets, to be plotted beside it. */
        bool acts = KEYS[id].section == SECTION_DROP && !review->settings.sections[SECTION_COST];
        for (size_t k = 0; k < COUNT_OF(DEPENDENTS[i].partners) && partners[k]; k++) {
            KeyId partner = KEY_NONE;
            acts |=
                key_find(section, partners[k], &partner) == STATUS_OK && source_of(review, partner).origin;
        }
        if (origin && !acts && is_first_warning(review, id))
            report_warning("%s: %s does nothing without %s%s%s in [%s]", origin, KEYS[id].name, partners[0],
                           partners[1] ? " or " : "", partners[1] ? partners[1] : "", SECTIONS[section].name);
    }
}

/* A key that varies counts as given. */
static void review_effects(Review *review) {
    const Problem *problem = &review->setup->problem;
    Drop drop;
    problem_describe_drop(problem, review->drop, &review->surfaces[review->drop], &drop);
    for (const Site *site = drop.sites; site < drop.sites + drop.count; site++) {
        const Property *properties = site->effect->properties;
        PropertySet given = 0;
        for (size_t i = 0; i < effect_property_count(site->effect); i++)
            if (source_of(review, key_of_property(&properties[i])).origin ||
                problem_varies(problem, &properties[i]))
                given |= 1U << i;
        size_t blamed = 0;
        const char *doubt = site->effect->doubt ? site->effect->doubt(site, given, &blamed) : NULL;
        if (!doubt) continue;
        const KeyId id = key_of_property(&properties[blamed]);
        const char *origin = source_of(review, id).origin;
        if (is_first_warning(review, id))
            report_warning("%s: drop '%s': %s", origin ? origin : review->origin, drop.name, doubt);
    }
}

/* The defaults, and a bare `capillary`, suit a drop of radius 1 in a flow of rate 1, and nothing in SI. */
static void review_si(Review *review) {
    const Problem *problem = &review->setup->problem;
    const Surface *surface = &review->surfaces[review->drop];
    const char *name = problem->names[review->drop];
    KeyId capillary_key = KEY_NONE;
    key_find(SECTION_DROP, "capillary", &capillary_key);
    const KeyId tension_key = KEYS[capillary_key].excludes[0];
    const Source capillary = source_of(review, capillary_key);
    const double tension = problem->viscosity / problem->fluids[review->drop].capillary;
    const bool bare = capillary.origin ? !capillary.has_unit : !source_of(review, tension_key).origin;
    if (bare && tension > 0 && is_first_warning(review, tension_key))
        report_warning(
            "%s: %s, so drop '%s' has a tension of %.3g N/m and a capillary number of %.3g; give tension, "
            "as in 5 mN/m",
            capillary.origin ? capillary.origin : review->origin,
            capillary.origin
                ? "under SI capillary is no capillary number, but the viscosity over the tension in s/m"
                : "no tension is given",
            name, tension, capillary_number(problem, review->drop, surface));
    if (!source_of(review, KEY_VISCOSITY).origin && is_first_warning(review, KEY_VISCOSITY))
        report_warning(
            "%s: no viscosity is given, so it is %g Pa s, and drop '%s' has a capillary number of %.3g; "
            "give viscosity in [fluid]",
            source_of(review, KEY_UNITS).origin, problem->viscosity, name,
            capillary_number(problem, review->drop, surface));
    const Table *shape = review->settings.values[KEY_SHAPE].table;
    const bool sized = source_of(review, KEY_RADIUS).has_unit || source_of(review, KEY_AXES).has_unit ||
                       source_of(review, KEY_MEAN_RADIUS).has_unit ||
                       (shape && (shape->units || source_of(review, KEY_SCALE).has_unit));
    if (!sized && surface_radius(surface) > LARGE_DROP && is_first_warning(review, KEY_RADIUS))
        report_warning(
            "%s: drop '%s' has a radius of %.3g m, since a length without a unit is in metres; give its "
            "size with a unit",
            review->origin, name, surface_radius(surface));
}

/* The case has resolved, so its sections load. */
static void review_section(Review *review, const CaseSection *section) {
    const SectionKind kind = section_kind(section);
    if (kind != SECTION_DROP && kind != SECTION_DROPS) return;
    settings_load(&review->settings, SECTION_DROP, kind == SECTION_DROP ? section : NULL);
    review->table = kind == SECTION_DROPS ? review->settings.values[KEY_TABLE].table : NULL;
    review->origin = section->origin;
    if (review->setup->si) review_si(review);
    review_effects(review);
    review_dependents(review);
    const Table *measured = review->settings.values[KEY_MEASURED].table;
    if (measured && !review->warned[KEY_MEASURED])
        review->warned[KEY_MEASURED] =
            measured_warn(measured, &review->setup->problem, review->drop, &review->surfaces[review->drop]);
    review->drop += kind == SECTION_DROPS ? many_drops(&review->settings) : 1;
}

void case_warn(const Case *spec, const Setup *setup, const Design *design) {
    Surface *surfaces = design_surfaces(design);
    Review review = {settings_create(spec), setup, .surfaces = surfaces};
    settings_load_unnamed(&review.settings);
    for (size_t i = 0; i < spec->section_count; i++) review_section(&review, &spec->sections[i]);
    settings_release(&review.settings);
    surfaces_destroy(surfaces, setup->problem.drops);
}
