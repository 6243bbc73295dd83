/* Completes the tables of keys and sections with those that the effects declare, as the program starts. */
#include <stdlib.h>

#include "base/memory.h"
#include "case/key_table.h"

KeyId KEY_COUNT, KEY_FIRST_OF_EFFECTS;
SectionKind SECTION_COUNT = SECTION_FIRST_OF_EFFECTS;

static KeyId add_key(Key key) {
    if ((size_t)KEY_COUNT == MAX_KEYS) abort();
    KEYS[KEY_COUNT] = key;
    return KEY_COUNT++;
}

static void exclude(KeyId first, KeyId second) {
    KEYS[first].excludes[0] = second;
    KEYS[second].excludes[0] = first;
}

/* Any alias, the key of [fluid], and any drop's own, which inherits from that. */
static void add_property(const Effect *effect, const Property *property) {
    const bool is_choice = property->words[0];
    /* The property that switches a field on decides what the files hold. */
    const bool of_design = effect->field && property == effect->properties;
    Key key = {SECTION_FLUID,
               is_choice ? TYPE_CHOICE : TYPE_NUMBER,
               property->name,
               property->count,
               property->fallback,
               property->range,
               of_design ? AFFECTS_DESIGN : AFFECTS_FLOW,
               .help = property->help,
               .unit = property->unit,
               .effect = effect,
               .property = property};
    for (size_t i = 0; i < COUNT_OF(key.words); i++) key.words[i] = property->words[i];
    if (property->choose) key.words[0] = "auto";
    if (property->alias) {
        Key alias = key;
        alias.name = property->alias;
        alias.help = memory_format("Another name for `%s`.", property->name);
        add_key(alias);
        key.fallback = NULL;
    }
    const KeyId shared = add_key(key);
    if (property->common) return;
    key.section = SECTION_DROP;
    key.fallback = NULL;
    key.inherits = shared;
    key.help = memory_format("This drop's own `%s`.", property->name);
    for (size_t k = 0; !is_choice && k < property->count; k++)
        key.columns[k] =
            property->count == 1 ? property->name : memory_format("%s_%c", property->name, "xyz"[k]);
    const KeyId own = add_key(key);
    if (property->alias) exclude(shared - 1, shared);
    if (!property->inverse) return;
    exclude(shared - 2, shared);
    exclude(own - 2, own);
}

static void add_drive(const Effect *effect) {
    const Drive *drive = effect->drive;
    SECTIONS[SECTION_COUNT] = (SectionType){drive->section, true, true, drive->section_help, effect};
    add_key((Key){SECTION_COUNT++, TYPE_FORMULA, drive->key, 1, NULL, ANY, AFFECTS_FLOW, .required = true,
                  .help = drive->help, .unit = drive->unit});
}

__attribute__((constructor)) static void add_keys_of_effects(void) {
    for (KEY_COUNT = 1; KEYS[KEY_COUNT].name;) KEY_COUNT++;
    KEY_FIRST_OF_EFFECTS = KEY_COUNT;
    for (const Effect *const *effect = EFFECTS; effect < EFFECTS + EFFECT_COUNT; effect++) {
        for (size_t i = 0; i < effect_property_count(*effect); i++) {
            const Property *property = &(*effect)->properties[i];
            if (effect_slot(*effect, property) + property->count > MAX_FLUID_VALUES) abort();
            add_property(*effect, property);
        }
        if ((*effect)->drive) add_drive(*effect);
    }
}

KeyId key_next(KeyId id) {
    if (id + 1 == KEY_TARGET) return KEY_FIRST_OF_EFFECTS;
    return id + 1 == KEY_COUNT ? KEY_TARGET : id + 1 == KEY_FIRST_OF_EFFECTS ? KEY_NONE : id + 1;
}

KeyId key_of_property(const Property *property) {
    KeyId id = KEY_COUNT - 1;
    while (KEYS[id].property != property) id--;
    return id;
}
