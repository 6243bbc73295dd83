/* What a case says, once its defaults and expressions are worked out. */
#include <inttypes.h>

#include "base/memory.h"
#include "case/settings.h"

static Status describe_section(const Settings *settings, SectionKind kind, const char *title,
                               CaseVisitor visit, void *context) {
    for (KeyId id = key_next(KEY_NONE); id != KEY_NONE; id = key_next(id)) {
        if (!key_is_in(id, kind) || !settings->values[id].set) continue;
        SCOPED char *text = value_format(&KEYS[id], &settings->values[id]);
        TRY(visit(context, title, KEYS[id].name, text));
    }
    return STATUS_OK;
}

Status case_describe(const Case *spec, CaseVisitor visit, void *context) {
    SCOPED_BY(settings_release) Settings settings = settings_create(spec);
    TRY(settings_load_unnamed(&settings));
    for (size_t i = 0; i < spec->section_count; i++) {
        const CaseSection *section = &spec->sections[i];
        TRY(settings_load(&settings, section_kind(section), section));
        TRY(describe_section(&settings, section_kind(section), section->title, visit, context));
    }
    for (SectionKind kind = 0; kind < SECTION_COUNT; kind++)
        if (!settings.sections[kind] && !SECTIONS[kind].optional)
            TRY(describe_section(&settings, kind, SECTIONS[kind].name, visit, context));
    return STATUS_OK;
}

/* Defaults stay out of it, so that a release with a new key still knows the runs of an older one. The
 * order of the sections counts only among the drops and among the flows. */
void case_fingerprint(const Case *spec, char fingerprint[CASE_FINGERPRINT_SIZE]) {
    SCOPED_BY(settings_release) Settings settings = settings_create(spec);
    uint64_t hashes[MAX_SECTIONS] = {0}, hash = 0;
    for (size_t i = 0; i < spec->section_count; i++) {
        const SectionKind kind = section_kind(&spec->sections[i]);
        if (settings_load(&settings, kind, &spec->sections[i]) != STATUS_OK || !SECTIONS[kind].optional)
            continue;
        uint64_t *own = &hashes[kind == SECTION_DROPS        ? SECTION_DROP
                                : section_borrows_keys(kind) ? SECTION_FLOW
                                                             : kind];
        *own = settings_digest(&settings, kind, true, *own);
    }
    for (SectionKind kind = 0; kind < SECTION_COUNT; kind++)
        if (!section_borrows_keys(kind)) hash = settings_digest(&settings, kind, true, hash ^ hashes[kind]);
    snprintf(fingerprint, CASE_FINGERPRINT_SIZE, "%016" PRIx64, hash);
}
