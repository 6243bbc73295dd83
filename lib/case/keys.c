#include "case/keys.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "case/words.h"

static Status find_kind(const char *word, SectionKind *kind) {
    for (*kind = 0; *kind < SECTION_COUNT; ++*kind)
        if (strcmp(word, SECTIONS[*kind].name) == 0) return STATUS_OK;
    Suggestion suggestion = {.typed = word};
    char all[256] = "", *end = all;
    for (SectionKind other = 0; other < SECTION_COUNT; other++) {
        suggestion_offer(&suggestion, SECTIONS[other].name);
        end += sprintf(end, " [%s%s]", SECTIONS[other].name, SECTIONS[other].named ? ".NAME" : "");
    }
    if (!suggestion.best)
        return FAIL(STATUS_BAD_INPUT, "unknown section [%.60s]; the sections are%s", word, all);
    TRY(find_kind(suggestion.best, kind));
    return FAIL(STATUS_BAD_INPUT, "unknown section [%s]; did you mean [%s%s]?", word, suggestion.best,
                SECTIONS[*kind].named ? ".NAME" : "");
}

Status section_find(const char *title, SectionKind *kind, const char **name) {
    const size_t length = strcspn(title, ".");
    *name = title + length + (title[length] == '.');
    SCOPED char *typed = memory_format("%.*s", (int)length, title), *word = words_plain(typed);
    TRY(find_kind(word, kind));
    const SectionType *type = &SECTIONS[*kind];
    if (type->named && !**name)
        return FAIL(STATUS_BAD_INPUT, "[%s] needs a name, as in [%s.a]", type->name, type->name);
    if (!type->named && **name)
        return FAIL(STATUS_BAD_INPUT, "[%s] takes no name; write [%s]%s", type->name, type->name,
                    *kind == SECTION_DROPS ? " for a table, or [drop.NAME] for one drop" : "");
    return STATUS_OK;
}

SectionKind section_kind(const CaseSection *section) {
    SectionKind kind = SECTION_COUNT;
    section_find(section->title, &kind, &(const char *){NULL});
    return kind;
}

Status section_parse(char *typed, SectionKind *kind, char **title) {
    const char *name = NULL;
    typed = words_trim(typed);
    TRY(section_find(typed, kind, &name));
    *title =
        memory_format("%s%s%s", SECTIONS[*kind].name, *name ? "." : "", words_trim(typed + (name - typed)));
    return STATUS_OK;
}

static Status unknown_key(SectionKind section, const char *name) {
    const char *kind = SECTIONS[section].name;
    Suggestion suggestion = {.typed = name};
    char all[1024] = "", *end = all;
    for (const Key *key = KEYS + 1; key < KEYS + KEY_COUNT; key++) {
        const SectionType *home = &SECTIONS[key->section];
        if (strcmp(name, key->name) == 0)
            return FAIL(STATUS_BAD_INPUT, "unknown key '%s' in [%s]; it belongs in [%s%s]", name, kind,
                        home->name, home->named ? ".NAME" : "");
        if (!key_is_in((KeyId)(key - KEYS), section)) continue;
        suggestion_offer(&suggestion, key->name);
        end += sprintf(end, "%s%s", end == all ? "" : ", ", key->name);
    }
    if (suggestion.best)
        return FAIL(STATUS_BAD_INPUT, "unknown key '%s' in [%s]; did you mean '%s'?", name, kind,
                    suggestion.best);
    return FAIL(STATUS_BAD_INPUT, "unknown key '%.60s' in [%s], whose keys are %s", name, kind, all);
}

Status key_find(SectionKind section, const char *name, KeyId *id) {
    SCOPED char *word = words_identifier(name);
    *id = KEY_COUNT - 1;
    while (*id != KEY_NONE && (!key_is_in(*id, section) || strcmp(KEYS[*id].name, word) != 0)) --*id;
    return *id == KEY_NONE ? unknown_key(section, word) : STATUS_OK;
}

/* Limits are small whole numbers or powers of ten, which read best as 1e9. */
static char *append_limit(char *end, const char *words, double limit) {
    if (limit == 0 || (fabs(limit) >= 1 && fabs(limit) < 1e6))
        return end + sprintf(end, "%s%g", words, limit);
    return end + sprintf(end, "%s%s1e%.0f", words, limit < 0 ? "-" : "", log10(fabs(limit)));
}

static char *number_expectation(const Key *key) {
    const Range *range = &key->range;
    const char *noun = key->type == TYPE_INTEGER ? "whole number" : "number";
    char text[128], *end = text;
    end += key->count == 1 ? sprintf(end, "a %s", noun) : sprintf(end, "%zu %ss", key->count, noun);
    if (isfinite(range->low)) end = append_limit(end, range->above_low ? " above " : " from ", range->low);
    if (isfinite(range->high)) end = append_limit(end, " to ", range->high);
    const char *word = !range->infinite ? key->words[0] : isinf(range->low) ? "-inf or inf" : "inf";
    if (word) sprintf(end, ", or %s", word);
    return memory_format("%s", text);
}

char *key_expectation(const Key *key) {
    const char *const *words = key->words;
    switch (key->type) {
    case TYPE_LIST:
        return memory_format("up to %d numbers", MAX_KNOTS);
    case TYPE_SWITCH:
        return memory_format("yes or no");
    case TYPE_CHOICE:
        return words[2] ? memory_format("%s, %s or %s", words[0], words[1], words[2])
                        : memory_format("%s or %s", words[0], words[1]);
    case TYPE_FORMULA:
        return memory_format("%s in x, y, z", key->count == 3 ? "3 formulas" : "a formula");
    case TYPE_KEYS:
        return memory_format("a list of keys");
    case TYPE_TABLE:
        return memory_format("the name of %s file",
                             key->table == TABLE_SHAPE ? "an STL, OBJ, PLY, OFF, XYZ or CSV" : "a CSV");
    default:
        return number_expectation(key);
    }
}
