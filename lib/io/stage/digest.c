#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/stage/parts.h"

/* One to one in either argument, so a change of one word always shows. Files depend on it. */
static uint64_t mix(uint64_t digest, uint64_t word) {
    digest = (digest ^ word) * 0x9e3779b97f4a7c15U + 1;
    return digest ^ digest >> 29;
}

static uint64_t mix_text(uint64_t digest, const char *text) {
    for (; *text; text++) digest = mix(digest, (unsigned char)*text);
    return mix(digest, 0);
}

static uint64_t mix_numbers(uint64_t digest, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        uint64_t word = UINT64_MAX;
        if (!isnan(values[i])) memcpy(&word, &values[i], sizeof word);
        digest = mix(digest, word);
    }
    return digest;
}

uint64_t digest_of_case(const Case *spec) {
    uint64_t digest = 0;
    for (const CaseSection *section = spec->sections; section < spec->sections + spec->section_count;
         section++) {
        digest = mix_text(digest, section->title);
        for (size_t i = 0; i < section->count; i++)
            digest = mix_text(mix_text(digest, section->entries[i].key), section->entries[i].text);
    }
    for (size_t i = 0; i < spec->table_count; i++)
        digest = mix_numbers(digest, spec->tables[i].rows * spec->tables[i].columns, spec->tables[i].values);
    return digest;
}

static uint64_t mix_base(uint64_t digest, const Design *design) {
    return mix_numbers(digest, design->problem->drops * 3 * design->sphere->modes, design->base);
}

uint64_t digest_of_surfaces(const Stage *stage, const double *points) {
    const Design *design = &stage->design;
    if (design->kind != CONTROL_FLOW) return mix_base(0, design);
    return mix_numbers(0, design->problem->drops * 3 * design->sphere->nodes, points);
}

uint64_t digest_of_controls(const Design *design) {
    return mix_numbers(0, design->count, design->control);
}

uint64_t stage_fingerprint(const Stage *stage, bool with_surfaces) {
    char digits[CASE_FINGERPRINT_SIZE];
    case_fingerprint(&stage->spec, digits);
    const uint64_t fingerprint = strtoull(digits, NULL, 16);
    return with_surfaces ? mix_base(fingerprint, &stage->design) : fingerprint;
}
