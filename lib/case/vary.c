/* optimize.vary: from its list of keys to the parameters of a problem. */
#include "case/parts.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "case/keys.h"
#include "case/words.h"

/* One item of the list. */
typedef struct {
    Parameter first; /* its drop is the number of drops, for [fluid] */
    size_t axes;
} Item;

static Status refuse_key(void) {
    failure_record("only center");
    for (KeyId id = KEY_FIRST_OF_EFFECTS; id < KEY_COUNT; id++)
        if (KEYS[id].property && KEYS[id].property->derivative && id == key_of_property(KEYS[id].property))
            failure_record("%s, %s", failure_message(), KEYS[id].name);
    return FAIL(STATUS_BAD_INPUT, "%s can vary", failure_message());
}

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
    if (!suggestion.best) return FAIL(STATUS_BAD_INPUT, "there is no such drop");
    return FAIL(STATUS_BAD_INPUT, "there is no such drop; did you mean '%s'?", suggestion.best);
}

/* It cuts up the text. */
static Status parse_item(const Problem *problem, char *text, Item *item) {
    char *dot = strrchr(text, '.');
    const char *axis = dot && strlen(dot) == 2 ? strcasestr("xyz", dot + 1) : NULL;
    if (axis) {
        item->first.axis = 3 - strlen(axis);
        *dot = '\0';
        dot = strrchr(text, '.');
    }
    if (!dot)
        return FAIL(STATUS_BAD_INPUT, "write it as fluid.KEY or drop.NAME.KEY, with commas between the keys");
    *dot = '\0';
    SectionKind section = SECTION_COUNT;
    KeyId id = KEY_NONE;
    TRY(find_owner(problem, text, &section, &item->first.drop));
    TRY(key_find(section, dot + 1, &id));
    const Key *key = &KEYS[id];
    if (id != KEY_CENTER && !(key->property && key->property->derivative)) return refuse_key();
    if (axis && key->count == 1) return FAIL(STATUS_BAD_INPUT, "%s has no components", key->name);
    item->first.effect = key->effect;
    item->first.property = key->property;
    item->axes = axis ? 1 : key->count;
    return STATUS_OK;
}

static bool has_meaning(const Problem *problem, const Parameter *parameter, size_t drop) {
    const Fluid *fluid = &problem->fluids[drop];
    const Property *property = parameter->property;
    return !property || (effect_acts(parameter->effect, fluid, &problem->far_field) &&
                         (!property->limit ||
                          property->limit(fluid->values + effect_slot(parameter->effect, NULL), 0) > 0));
}

/* A tension and a capillary number are one number. */
static bool is_same_number(const Parameter *a, const Parameter *b) {
    if (!a->property || !b->property) return a->property == b->property && a->axis == b->axis;
    return parameter_slot(a) == parameter_slot(b);
}

static Status add_parameter(Setup *setup, const Item *item, size_t axis) {
    Problem *problem = &setup->problem;
    const Parameter *first = &item->first;
    const bool of_fluid = first->drop == problem->drops;
    const Key *key = &KEYS[first->property ? key_of_property(first->property) : KEY_CENTER];
    problem->parameters = memory_grow(problem->parameters, problem->parameter_count, sizeof(Parameter));
    Parameter *added = &problem->parameters[problem->parameter_count++];
    *added =
        (Parameter){NULL, first->effect, first->property, axis, NEW(bool, problem->drops), problem->drops};
    added->name = memory_format("%s%s.%s%.*s", of_fluid ? "fluid" : "drop.",
                                of_fluid ? "" : problem->names[first->drop], key->name,
                                key->count > 1 ? 2 : 0, &".x.y.z"[2 * axis]);
    for (size_t drop = problem->drops; drop-- > 0;) {
        added->acts_on[drop] =
            has_meaning(problem, added, drop) &&
            (of_fluid ? !(setup->own_keys[drop] >> parameter_slot(added) & 1U) : drop == first->drop);
        if (added->acts_on[drop]) added->drop = drop;
    }
    if (added->drop == problem->drops)
        return FAIL(STATUS_BAD_INPUT, "it would change nothing, since %s no %s with that key",
                    of_fluid ? "every drop has its own, or" : "the drop has", first->effect->name);
    if (first->property &&
        !isfinite(property_convert(first->property, problem->viscosity,
                                   problem->fluids[added->drop].values[parameter_slot(added)])))
        return FAIL(STATUS_BAD_INPUT, "it starts as inf; vary the %s",
                    first->property[1].inverse ? first->property[1].name : "others, or give it a value");
    for (const Parameter *earlier = problem->parameters; earlier && earlier < added; earlier++)
        if (is_same_number(earlier, added) && earlier->acts_on[added->drop])
            return FAIL(STATUS_BAD_INPUT, "that varies already, as %s", earlier->name);
    return STATUS_OK;
}

/* The first pass notes what the drops vary on their own, and the second keeps the fluid's keys from them. */
static Status take_item(Setup *setup, const char *typed, bool adds) {
    SCOPED char *text = memory_format("%s", typed);
    Item item = {0};
    TRY(parse_item(&setup->problem, text, &item));
    if (!item.first.property && !(setup->optimize.controls & CONTROL_BIT(CONTROL_FLOW)))
        return FAIL(STATUS_BAD_INPUT, "a centre cannot vary beside the drop's shape; leave out one of them");
    const Property *property = item.first.property;
    for (size_t k = 0; property && item.first.drop < setup->problem.drops && k < property->count; k++)
        setup->own_keys[item.first.drop] |= 1U << (effect_slot(item.first.effect, property) + k);
    for (size_t k = 0; adds && k < item.axes; k++) TRY(add_parameter(setup, &item, item.first.axis + k));
    return STATUS_OK;
}

static Status take_items(const Value *vary, Setup *setup, bool adds) {
    SCOPED char *list = memory_format("%s", vary->text);
    for (char *rest = list; rest;) {
        const char *typed = words_trim(strsep(&rest, ","));
        if (*typed && take_item(setup, typed, adds) != STATUS_OK)
            return FAIL(STATUS_BAD_INPUT, "%s: vary: '%.80s': %s", vary->origin, typed, failure_message());
    }
    return STATUS_OK;
}

Status resolve_vary(const Settings *settings, Setup *setup) {
    const Value *vary = &settings->values[KEY_VARY];
    if (!vary->set) return STATUS_OK;
    TRY(take_items(vary, setup, false));
    TRY(take_items(vary, setup, true));
    if (setup->problem.parameter_count > 0) setup->optimize.controls |= CONTROL_BIT(CONTROL_PARAMETERS);
    return STATUS_OK;
}
