#include "case/vary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "case/keys.h"
#include "case/words.h"

/* The drop's key for each ParameterKind. */
static const KeyId KEY_OF[] = {KEY_TENSION,    KEY_CAPILLARY, KEY_VISCOSITY_RATIO, KEY_BUOYANCY,
                               KEY_ELASTICITY, KEY_COVERAGE,  KEY_DIFFUSIVITY,     KEY_CENTER};

/* A tension and a capillary number are one property. */
static unsigned bit_of(ParameterKind kind) {
    return 1U << (unsigned)(kind == PARAMETER_CAPILLARY ? PARAMETER_TENSION : kind);
}

unsigned own_parameters(const Settings *settings) {
    unsigned bits = 0;
    for (size_t kind = 0; kind < COUNT_OF(KEY_OF); kind++)
        if (settings->values[KEY_OF[kind]].origin) bits |= bit_of((ParameterKind)kind);
    return bits;
}

/* One item of the list. */
typedef struct {
    size_t drop; /* the number of drops, for [fluid] */
    ParameterKind kind;
    size_t first_axis, axes;
} Item;

static Status find_owner(const Problem *problem, char *title, SectionKind *section, size_t *drop) {
    const char *name = NULL;
    TRY(section_find(title, section, &name));
    *drop = problem->drops;
    if (section_has_amplitude(*section))
        return FAIL(STATUS_BAD_INPUT, "an amplitude varies if its section has control = yes");
    if (*section != SECTION_DROP) return STATUS_OK;
    Suggestion suggestion = {.typed = name};
    for (*drop = 0; *drop < problem->drops; ++*drop) {
        if (strcmp(name, problem->names[*drop]) == 0) return STATUS_OK;
        suggestion_offer(&suggestion, problem->names[*drop]);
    }
    return suggestion.best
               ? FAIL(STATUS_BAD_INPUT, "there is no such drop; did you mean '%s'?", suggestion.best)
               : FAIL(STATUS_BAD_INPUT, "there is no such drop");
}

/* It cuts up the text. */
static Status parse_item(const Problem *problem, char *text, Item *item) {
    char *dot = strrchr(text, '.');
    const char *axis = dot && strlen(dot) == 2 ? strcasestr("xyz", dot + 1) : NULL;
    if (axis) {
        item->first_axis = 3 - strlen(axis);
        *dot = '\0';
        dot = strrchr(text, '.');
    }
    if (!dot)
        return FAIL(STATUS_BAD_INPUT, "write it as fluid.KEY or drop.NAME.KEY, with commas between the keys");
    *dot = '\0';
    SectionKind section = SECTION_COUNT;
    KeyId id = KEY_NONE;
    TRY(find_owner(problem, text, &section, &item->drop));
    TRY(key_find(section, dot + 1, &id));
    const char *name = KEYS[id == KEY_GRAVITY ? KEY_BUOYANCY : id].name;
    size_t kind = 0;
    while (kind < COUNT_OF(KEY_OF) && strcmp(KEYS[KEY_OF[kind]].name, name) != 0) kind++;
    if (kind == COUNT_OF(KEY_OF))
        return FAIL(STATUS_BAD_INPUT, "only tension, capillary, viscosity_ratio, buoyancy, elasticity, "
                                      "coverage, diffusivity and center can vary");
    if (axis && KEYS[id].count == 1) return FAIL(STATUS_BAD_INPUT, "%s has no components", name);
    item->kind = (ParameterKind)kind;
    item->axes = axis ? 1 : KEYS[id].count;
    return STATUS_OK;
}

static bool has_property(const Fluid *fluid, ParameterKind kind) {
    if (kind == PARAMETER_COVERAGE) return fluid->surfactant.law == SURFACTANT_LANGMUIR;
    return (kind != PARAMETER_ELASTICITY && kind != PARAMETER_DIFFUSIVITY) ||
           fluid->surfactant.law != SURFACTANT_NONE;
}

static Status add_parameter(Setup *setup, const Item *item, size_t axis) {
    Problem *problem = &setup->problem;
    const bool of_fluid = item->drop == problem->drops;
    const Key *key = &KEYS[KEY_OF[item->kind]];
    problem->parameters = memory_grow(problem->parameters, problem->parameter_count, sizeof(Parameter));
    Parameter *added = &problem->parameters[problem->parameter_count++];
    *added = (Parameter){memory_format("%s%s.%s%.*s", of_fluid ? "fluid" : "drop.",
                                       of_fluid ? "" : problem->names[item->drop], key->name,
                                       key->count > 1 ? 2 : 0, &".x.y.z"[2 * axis]),
                         item->kind, axis, NEW(bool, problem->drops), problem->drops};
    for (size_t drop = problem->drops; drop-- > 0;) {
        added->acts_on[drop] =
            has_property(&problem->fluids[drop], item->kind) &&
            (of_fluid ? !(setup->own_keys[drop] & bit_of(item->kind)) : drop == item->drop);
        if (added->acts_on[drop]) added->drop = drop;
    }
    if (added->drop == problem->drops)
        return FAIL(STATUS_BAD_INPUT, "it would change nothing, since %s",
                    of_fluid ? "every drop has its own, or no surfactant with that key"
                             : "the drop has no surfactant with that key");
    if (item->kind == PARAMETER_CAPILLARY && isinf(problem->fluids[added->drop].capillary))
        return FAIL(STATUS_BAD_INPUT, "it starts as inf; vary the tension");
    for (const Parameter *earlier = problem->parameters; earlier && earlier < added; earlier++)
        if (bit_of(earlier->kind) == bit_of(added->kind) && earlier->axis == axis &&
            earlier->acts_on[added->drop])
            return FAIL(STATUS_BAD_INPUT, "that varies already, as %s", earlier->name);
    return STATUS_OK;
}

/* The first pass notes what the drops vary on their own, so that the second keeps the fluid's keys from them.
 */
static Status take_item(Setup *setup, const char *typed, bool adds) {
    char *text = memory_format("%s", typed);
    Item item = {0};
    const Status status = parse_item(&setup->problem, text, &item);
    free(text);
    TRY(status);
    if (item.kind == PARAMETER_CENTER && !(setup->optimize.controls & CONTROL_BIT(CONTROL_FLOW)))
        return FAIL(STATUS_BAD_INPUT, "a centre cannot vary beside the drop's shape; leave out one of them");
    if (item.drop < setup->problem.drops) setup->own_keys[item.drop] |= bit_of(item.kind);
    for (size_t k = 0; adds && k < item.axes; k++) TRY(add_parameter(setup, &item, item.first_axis + k));
    return STATUS_OK;
}

static Status take_items(const Value *vary, Setup *setup, bool adds) {
    char *list = memory_format("%s", vary->text), *rest = list;
    Status status = STATUS_OK;
    while (rest && status == STATUS_OK) {
        const char *typed = words_trim(strsep(&rest, ","));
        if (*typed && take_item(setup, typed, adds) != STATUS_OK)
            status = FAIL(STATUS_BAD_INPUT, "%s: vary: '%.80s': %s", vary->origin, typed, failure_message());
    }
    free(list);
    return status;
}

Status resolve_vary(const Settings *settings, Setup *setup) {
    const Value *vary = &settings->values[KEY_VARY];
    if (!vary->set) return STATUS_OK;
    TRY(take_items(vary, setup, false));
    TRY(take_items(vary, setup, true));
    if (setup->problem.parameter_count > 0) setup->optimize.controls |= CONTROL_BIT(CONTROL_PARAMETERS);
    return STATUS_OK;
}
