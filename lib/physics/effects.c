#include "physics/effects.h"

#include "base/memory.h"

/* Each is NAME_effect, in a file of its own. Add new ones at the end: stokes/fluid.h names the values of the
 * first two, and files hold the keys and the fields in this order. */
// clang-format off
#define TABLE(ENTRY) \
    ENTRY(viscosity) \
    ENTRY(tension) \
    ENTRY(buoyancy) \
    ENTRY(surfactant) \
    ENTRY(heating) \
    ENTRY(repulsion) \
    /* the end of the table */

#define DECLARE(name) extern const Effect name##_effect;
#define LIST(name) &name##_effect,
TABLE(DECLARE)
const Effect *const EFFECTS[] = {TABLE(LIST)};
// clang-format on

const size_t EFFECT_COUNT = COUNT_OF(EFFECTS);
_Static_assert(COUNT_OF(EFFECTS) <= MAX_EFFECTS, "raise MAX_EFFECTS");

size_t effect_property_count(const Effect *effect) {
    size_t count = 0;
    while (count < MAX_PROPERTIES && effect->properties[count].name) count++;
    return count;
}

size_t effect_slot(const Effect *effect, const Property *property) {
    if (!property) property = effect->properties;
    if (property->inverse) property--;
    size_t slot = 0;
    for (const Effect *const *each = EFFECTS;; each++)
        for (size_t i = 0; i < MAX_PROPERTIES; i++) {
            const Property *other = &(*each)->properties[i];
            if (other == property) return slot;
            if (!other->inverse) slot += other->count;
        }
}

bool effect_is_on(const Effect *effect, const Fluid *fluid) {
    if (!effect->properties->name) return true;
    const double first = fluid->values[effect_slot(effect, NULL)];
    return effect->properties->words[0] ? first > 0 : !isnan(first);
}

bool effect_acts(const Effect *effect, const Fluid *fluid, const FarField *far_field) {
    bool driven = !effect->drive;
    for (size_t i = 0; !driven && i < far_field->count; i++) driven = far_field->flows[i].effect == effect;
    return driven && effect_is_on(effect, fluid);
}
