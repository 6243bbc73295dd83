/* What the drops are made of: the values of the effects' properties. */
#include "case/parts.h"

#include "case/text.h"

_Static_assert(MAX_FLUID_VALUES <= 32, "a drop's own values need more bits");

/* Where a drop's value was given: by the drop or for the fluid. NULL if it is the default. */
static const char *origin_of(const Settings *settings, const Property *property) {
    const KeyId id = key_of_property(property);
    return settings->values[settings->values[id].origin ? id : KEYS[id].inherits].origin;
}

/* Whoever switches an effect off by name knows that its other keys rest. */
static Status check_idle(const Settings *settings, const Effect *effect, SectionKind section) {
    const Property *first = effect->properties;
    const KeyId own = key_of_property(first);
    if (section == SECTION_DROP || first->common ? origin_of(settings, first)
                                                 : settings->values[KEYS[own].inherits].origin)
        return STATUS_OK;
    for (KeyId id = KEY_FIRST_OF_EFFECTS; id < KEY_COUNT; id++) {
        if (KEYS[id].effect != effect || KEYS[id].section != section || !settings->values[id].origin)
            continue;
        const char *const *words = first->words;
        return FAIL(STATUS_BAD_INPUT, "%s: %s means nothing without %s%s%s%s%s; add that, or leave it out",
                    settings->values[id].origin, KEYS[id].name, first->name, words[1] ? " = " : "",
                    words[1] ? words[1] : "", words[2] ? " or " : "", words[2] ? words[2] : "");
    }
    return STATUS_OK;
}

static Status check_effect(const Settings *settings, const Effect *effect, const Fluid *fluid) {
    if (!effect_is_on(effect, fluid)) return check_idle(settings, effect, SECTION_DROP);
    if (!effect->admits) return STATUS_OK;
    PropertySet given = 0;
    for (size_t i = 0; i < effect_property_count(effect); i++)
        if (origin_of(settings, &effect->properties[i])) given |= 1U << i;
    size_t blamed = 0;
    if (effect->admits(fluid->values + effect_slot(effect, NULL), given, &blamed) == STATUS_OK)
        return STATUS_OK;
    const char *origin = origin_of(settings, &effect->properties[blamed]);
    return failure_at(STATUS_BAD_INPUT, origin ? origin : origin_of(settings, effect->properties));
}

Status resolve_fluid(const Settings *settings, Fluid *fluid, uint32_t *own) {
    for (size_t slot = 0; slot < MAX_FLUID_VALUES; slot++) fluid->values[slot] = NAN;
    /* A drop's keys follow those of [fluid], and so have the last word. */
    for (KeyId id = KEY_FIRST_OF_EFFECTS; id < KEY_COUNT; id++) {
        const Key *key = &KEYS[id];
        const Value *value = &settings->values[id];
        const bool counts = key->section == SECTION_DROP ||
                            (key->property && (key->property->alias || key->property->common));
        if (!counts || !value->set) continue;
        const size_t slot = effect_slot(key->effect, key->property);
        for (size_t k = 0; k < key->count; k++) {
            fluid->values[slot + k] =
                property_convert(key->property, settings_number(settings, KEY_VISCOSITY), value->number[k]);
            if (key->section == SECTION_DROP && value->origin) *own |= 1U << (slot + k);
        }
    }
    for (size_t index = 0; index < EFFECT_COUNT; index++) TRY(check_effect(settings, EFFECTS[index], fluid));
    return STATUS_OK;
}

Status check_shared_properties(const Settings *settings, const Problem *problem) {
    for (size_t index = 0; index < EFFECT_COUNT; index++) {
        size_t drop = 0;
        while (drop < problem->drops && !effect_is_on(EFFECTS[index], &problem->fluids[drop])) drop++;
        if (drop == problem->drops) TRY(check_idle(settings, EFFECTS[index], SECTION_FLUID));
    }
    return STATUS_OK;
}
