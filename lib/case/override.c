/* -s section.key=value */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "case/edit.h"
#include "case/settings.h"
#include "case/words.h"

typedef struct {
    SectionKind kind;
    char *title; /* owned */
    KeyId id;
    const char *text;
    FileSource source;
} Assignment;

static Status parse_target(const char *text, size_t length, Assignment *assignment) {
    SCOPED char *target = memory_format("%.*s", (int)length, text);
    char *dot = strrchr(target, '.');
    if (!dot)
        return FAIL(STATUS_BAD_INPUT,
                    "'%.60s' has no section; write section.key=value, as in surface.degree=24", target);
    *dot = '\0';
    free(assignment->title);
    assignment->title = NULL;
    TRY(section_parse(target, &assignment->kind, &assignment->title));
    return key_find(assignment->kind, dot + 1, &assignment->id);
}

/* A name may hold "=" and ".", so the value starts at the first "=" that follows a key. */
static Status parse_assignment(char *text, Assignment *assignment) {
    char *first = strchr(text, '=');
    if (!first || strchr(text, '\n'))
        return FAIL(STATUS_BAD_INPUT, "'%.60s' is not section.key=value on one line, as in surface.degree=24",
                    text);
    char *equals = first;
    while (equals && parse_target(text, (size_t)(equals - text), assignment) != STATUS_OK)
        equals = strchr(equals + 1, '=');
    if (!equals) equals = first;
    TRY(parse_target(text, (size_t)(equals - text), assignment));
    assignment->text = words_unquote(words_trim(equals + 1));
    return STATUS_OK;
}

static CaseSection *find_section(const Case *spec, const char *title) {
    for (size_t i = 0; i < spec->section_count; i++)
        if (strcmp(spec->sections[i].title, title) == 0) return &spec->sections[i];
    return NULL;
}

/* As find_section, or else the only section whose title differs in letter case alone. */
static CaseSection *match_section(const Case *spec, const char *title) {
    CaseSection *section = find_section(spec, title);
    if (section) return section;
    for (size_t i = 0; i < spec->section_count; i++) {
        if (strcasecmp(spec->sections[i].title, title) != 0) continue;
        if (section) return NULL;
        section = &spec->sections[i];
    }
    return section;
}

/* Keeps the tables to those that some entry names. */
static void forget_table(Case *spec, long table) {
    if (table < 0 || (size_t)table >= spec->table_count) return;
    for (size_t i = 0; i < spec->section_count; i++)
        for (size_t j = 0; j < spec->sections[i].count; j++)
            if (spec->sections[i].entries[j].table == table) return;
    table_release(&spec->tables[table]);
    spec->tables[table] = spec->tables[--spec->table_count];
    for (size_t i = 0; i < spec->section_count; i++)
        for (size_t j = 0; j < spec->sections[i].count; j++) {
            CaseEntry *entry = &spec->sections[i].entries[j];
            if (entry->table == (long)spec->table_count) entry->table = table;
        }
}

/* Whether a new value of `id` puts an end to `other`. */
static bool displaces(KeyId id, const Value *value, KeyId other) {
    const bool off = !value->set || (KEYS[id].type == TYPE_SWITCH && value->number[0] == 0);
    if (other == id || (off && KEYS[other].needs == id)) return true;
    return value->set && (key_excludes(id, other) || (id == KEY_SCHEDULE && other == KEY_KNOTS));
}

static void apply(Case *spec, CaseSection *section, const Assignment *assignment, const Value *value,
                  long table) {
    const size_t old_count = section->count;
    if (value->set) case_add_entry(section, KEYS[assignment->id].name, assignment->text, "-s", table);
    for (size_t i = old_count; i-- > 0;) {
        CaseEntry entry = section->entries[i];
        KeyId other = KEY_NONE;
        if (key_find(assignment->kind, entry.key, &other) != STATUS_OK ||
            !displaces(assignment->id, value, other))
            continue;
        memmove(&section->entries[i], &section->entries[i + 1], (--section->count - i) * sizeof entry);
        forget_table(spec, entry.table);
        case_entry_release(&entry);
    }
}

/* What a section means, as far as it is sound. */
typedef struct {
    bool sound, controlled;
    uint64_t digest;
} Meaning;

static Meaning meaning_of(const Case *spec, SectionKind kind, const CaseSection *section) {
    SCOPED_BY(settings_release) Settings settings = settings_create(spec);
    Meaning meaning = {0};
    if (kind == SECTION_DROP)
        settings_load(&settings, SECTION_FLUID, find_section(spec, SECTIONS[SECTION_FLUID].name));
    meaning.sound = settings_load(&settings, kind, section) == STATUS_OK;
    meaning.controlled = settings_number(&settings, KEY_FLOW_CONTROL) != 0;
    if (meaning.sound) meaning.digest = settings_digest(&settings, kind, false, 0);
    return meaning;
}

/* Whether optimize.vary names the key, or one that stands for it. */
static bool is_varied(const Case *spec, KeyId id) {
    SCOPED_BY(settings_release) Settings settings = settings_create(spec);
    const CaseSection *section = find_section(spec, SECTIONS[SECTION_OPTIMIZE].name);
    const Value *vary = &settings.values[KEY_VARY];
    if (settings_load(&settings, SECTION_OPTIMIZE, section) != STATUS_OK || !vary->set) return false;
    for (KeyId other = 1; other < KEY_COUNT; other++)
        if ((other == id || key_excludes(id, other)) && strcasestr(vary->text, KEYS[other].name)) return true;
    return false;
}

static Status assign(Case *spec, const Assignment *assignment, const Value *value, CaseChange *change) {
    const SectionKind kind = assignment->kind;
    const KeyId id = assignment->id;
    *change = (CaseChange){KEYS[id].affects, false};
    CaseSection *section = match_section(spec, assignment->title);
    if (!section && !value->set && SECTIONS[kind].named)
        return FAIL(STATUS_BAD_INPUT, "the case has no section [%s]", assignment->title);
    if (!section && !value->set) return STATUS_OK;
    long table = CASE_NO_TABLE;
    if (value->set && KEYS[id].type == TYPE_TABLE)
        TRY(case_load_table(spec, id, "", value->text, assignment->source, &table));

    const bool appears = !section && SECTIONS[kind].optional;
    const Meaning before = meaning_of(spec, kind, section);
    if (!section) section = case_add_section(spec, assignment->title, "-s");
    apply(spec, section, assignment, value, table);
    const Meaning after = meaning_of(spec, kind, section);

    change->changed = appears || !before.sound || !after.sound || before.digest != after.digest;
    const bool amplitude = id == KEY_AMPLITUDE || id == KEY_KNOTS || id == KEY_SCHEDULE;
    if ((amplitude && before.controlled) ||
        ((kind == SECTION_FLUID || kind == SECTION_DROP) && is_varied(spec, id)) ||
        (appears && !section_has_amplitude(kind) && kind != SECTION_WALLS && kind != SECTION_TUBE))
        change->affects = AFFECTS_DESIGN;
    return STATUS_OK;
}

Status case_override_from(Case *spec, const char *assignment, FileSource source, CaseChange *change) {
    SCOPED_BY(text_release) Text text = {0};
    TRY(text_decode("-s", assignment, strlen(assignment), &text));
    Assignment parsed = {.source = source};
    SCOPED_BY(value_release) Value value = {0};
    Status status = parse_assignment(text.content, &parsed);
    if (status == STATUS_OK && *parsed.text)
        status = value_parse(&KEYS[parsed.id], parsed.text, true, &value);
    if (status == STATUS_OK) status = assign(spec, &parsed, &value, change);
    free(parsed.title);
    return failure_at(status, "-s");
}

Status case_override(Case *spec, const char *assignment, CaseChange *change) {
    return case_override_from(spec, assignment, bytes_read, change);
}
