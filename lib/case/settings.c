#include "case/settings.h"

#include <string.h>

#include "base/hash.h"
#include "base/memory.h"
#include "case/columns.h"
#include "case/text.h"

/* Every other value depends on it, so it is looked for first. */
static bool asks_for_si(const Case *spec) {
    Value units = {0};
    for (const CaseSection *section = spec->sections;
         section && section < spec->sections + spec->section_count; section++) {
        if (strcmp(section->title, SECTIONS[SECTION_FLUID].name) != 0) continue;
        for (size_t i = 0; i < section->count; i++)
            if (strcmp(section->entries[i].key, KEYS[KEY_UNITS].name) == 0)
                value_parse(&KEYS[KEY_UNITS], section->entries[i].text, false, &units);
    }
    return units.number[0] != 0;
}

Settings settings_create(const Case *spec) {
    Settings settings = {.spec = spec, .si = asks_for_si(spec)};
    /* No default is a list or a formula, so these own nothing and may be copied freely. */
    for (KeyId id = 1; id < KEY_COUNT; id++)
        if (KEYS[id].fallback) value_parse(&KEYS[id], KEYS[id].fallback, false, &settings.defaults[id]);
    for (SectionKind kind = 0; kind < SECTION_COUNT; kind++)
        if (!SECTIONS[kind].optional) settings_reset(&settings, kind);
    return settings;
}

void settings_release(Settings *settings) {
    for (KeyId id = 1; id < KEY_COUNT; id++) value_release(&settings->values[id]);
}

void settings_reset(Settings *settings, SectionKind kind) {
    settings->sections[kind] = NULL;
    for (KeyId id = 1; id < KEY_COUNT; id++) {
        if (!key_is_in(id, kind)) continue;
        Value *value = &settings->values[id];
        value_release(value);
        *value = KEYS[id].inherits ? settings->values[KEYS[id].inherits] : settings->defaults[id];
        value->origin = NULL;
    }
}

static Status reconcile_knots(Settings *settings) {
    Value *knots = &settings->values[KEY_KNOTS];
    const Value *schedule = &settings->values[KEY_SCHEDULE];
    if (!schedule->set) return STATUS_OK;
    if (knots->origin && knots->number[0] != (double)schedule->count)
        return FAIL(STATUS_BAD_INPUT, "%s: knots = %g, but the schedule (%s) has %zu values; leave knots out",
                    knots->origin, knots->number[0], schedule->origin, schedule->count);
    knots->number[0] = (double)schedule->count;
    return STATUS_OK;
}

Status settings_reconcile(Settings *settings, SectionKind kind) {
    for (KeyId id = KEY_COUNT - 1; id != KEY_NONE; id--) {
        const Key *key = &KEYS[id];
        if (!key_is_in(id, kind)) continue;
        Value *value = &settings->values[id];
        const KeyId rival_id = key->excludes[settings->values[key->excludes[0]].origin ? 0 : 1];
        const Value *rival = &settings->values[rival_id], *needed = &settings->values[key->needs];
        const bool is_switch = KEYS[key->needs].type == TYPE_SWITCH;
        const bool idle = key->needs && (!needed->set || (is_switch && needed->number[0] == 0));
        if (value->origin && rival->origin)
            return FAIL(STATUS_BAD_INPUT, "%s: %s cannot go with %s (%s); give only one of them",
                        value->origin, key->name, KEYS[rival_id].name, rival->origin);
        /* Whoever switches a control off by name knows that its bounds rest. */
        if (value->origin && idle && !(is_switch && needed->origin))
            return FAIL(STATUS_BAD_INPUT, "%s: %s means nothing without %s%s; add that, or leave %s out",
                        value->origin, key->name, KEYS[key->needs].name, is_switch ? " = yes" : "",
                        key->name);
        if (rival->origin || idle) value_release(value);
    }
    if (kind == SECTION_TIME && !settings_fix_steps(settings))
        value_release(&settings->values[KEY_TIME_METHOD]);
    return section_has_amplitude(kind) ? reconcile_knots(settings) : STATUS_OK;
}

static Status load_entry(Settings *settings, SectionKind kind, const CaseEntry *entry) {
    KeyId id = KEY_NONE;
    TRY(key_find(kind, entry->key, &id));
    Value *value = &settings->values[id];
    if (value->origin)
        return FAIL(STATUS_BAD_INPUT, "%s is repeated (first at %s); keep one of them", entry->key,
                    value->origin);
    TRY(value_parse(&KEYS[id], entry->text, settings->si, value));
    value->origin = entry->origin;
    if (KEYS[id].type != TYPE_TABLE) return STATUS_OK;
    if (entry->table < 0 || (size_t)entry->table >= settings->spec->table_count)
        return FAIL(STATUS_BAD_INPUT, "the table %s is not stored with the case; run shgeom again",
                    entry->text);
    value->table = &settings->spec->tables[entry->table];
    if (!value->table->units && value->table->cell_unit_line == 0) return STATUS_OK;
    value->table = value->converted = DUPLICATE(Table, value->table, 1);
    value->converted->values =
        DUPLICATE(double, value->table->values, value->table->rows * value->table->columns);
    return columns_convert(value->converted, settings->si);
}

static Status missing_key(const CaseSection *section, const Key *key) {
    SCOPED char *expectation = key_expectation(key);
    return FAIL(STATUS_BAD_INPUT, "%s: [%s] needs the key %s, which takes %s", section->origin,
                section->title, key->name, expectation);
}

Status settings_load(Settings *settings, SectionKind kind, const CaseSection *section) {
    settings_reset(settings, kind);
    if (!section) return settings_reconcile(settings, kind);
    settings->sections[kind] = section;
    for (size_t i = 0; i < section->count; i++)
        TRY(failure_at(load_entry(settings, kind, &section->entries[i]), section->entries[i].origin));
    for (KeyId id = 1; id < KEY_COUNT; id++)
        if (KEYS[id].section == kind && KEYS[id].required && !settings->values[id].set)
            return missing_key(section, &KEYS[id]);
    return settings_reconcile(settings, kind);
}

Status settings_load_unnamed(Settings *settings) {
    for (size_t i = 0; i < settings->spec->section_count; i++) {
        const CaseSection *section = &settings->spec->sections[i];
        SectionKind kind = SECTION_COUNT;
        TRY(failure_at(section_find(section->title, &kind, &(const char *){NULL}), section->origin));
        if (SECTIONS[kind].named) continue;
        if (settings->sections[kind])
            return FAIL(STATUS_BAD_INPUT, "%s: [%s] is repeated (first at %s); merge the two",
                        section->origin, section->title, settings->sections[kind]->origin);
        TRY(settings_load(settings, kind, section));
    }
    return STATUS_OK;
}

static uint64_t hash_table(uint64_t hash, const Table *table) {
    for (size_t i = 0; i < table->columns; i++) hash = hash_text(hash, table->names[i]);
    for (size_t i = 0; table->labels && i < table->rows; i++) hash = hash_text(hash, table->labels[i]);
    return hash_numbers(hash, table->rows * table->columns, table->values);
}

uint64_t settings_digest(const Settings *settings, SectionKind kind, bool fingerprint, uint64_t hash) {
    if (SECTIONS[kind].named && settings->sections[kind])
        hash = hash_text(hash, settings->sections[kind]->title);
    for (KeyId id = key_next(KEY_NONE); id != KEY_NONE; id = key_next(id)) {
        const Value *value = &settings->values[id];
        if (!key_is_in(id, kind) || !value->set) continue;
        if (fingerprint && (!value->origin || id == KEY_ITERATIONS)) continue;
        hash = hash_text(hash, KEYS[id].name);
        SCOPED char *text = value_format(&KEYS[id], value);
        hash = value->table ? hash_table(hash, value->table) : hash_text(hash, text);
    }
    return hash;
}
