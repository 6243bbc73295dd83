#include <stdlib.h>

#include "base/hash.h"
#include "store/parts.h"

uint64_t digest_of_case(const Case *spec) {
    uint64_t digest = 0;
    for (const CaseSection *section = spec->sections;
         section && section < spec->sections + spec->section_count; section++) {
        digest = hash_text(digest, section->title);
        for (size_t i = 0; i < section->count; i++)
            digest = hash_text(hash_text(digest, section->entries[i].key), section->entries[i].text);
    }
    for (const Table *table = spec->tables; table && table < spec->tables + spec->table_count; table++) {
        digest = hash_numbers(digest, table->rows * table->columns, table->values);
        for (size_t i = 0; table->units && i < table->columns; i++)
            digest = hash_text(digest, table->units[i]);
    }
    return digest;
}

/* And any lattice. */
static uint64_t hash_fields(uint64_t digest, const Design *design) {
    double edges[9];
    lattice_edges(&design->problem->domain.lattice, edges);
    if (lattice_exists(&design->problem->domain.lattice)) digest = hash_numbers(digest, 9, edges);
    const size_t count = problem_field_rows(design->problem) * design->sphere->nodes;
    return count > 0 ? hash_numbers(digest, count, design->fields) : digest;
}

static uint64_t hash_base(uint64_t digest, const Design *design) {
    return hash_numbers(hash_fields(digest, design), design->problem->drops * 3 * design->sphere->modes,
                        design->base);
}

uint64_t digest_of_surfaces(const DataFile *file, const double *points) {
    const Design *design = &file->design;
    if (design->moves_surfaces) return hash_base(0, design);
    return hash_numbers(hash_fields(0, design), design->problem->drops * 3 * design->sphere->nodes, points);
}

uint64_t digest_of_controls(const Design *design) {
    return hash_numbers(0, design->count, design->control);
}

uint64_t datafile_fingerprint(const DataFile *file, bool with_surfaces) {
    char digits[CASE_FINGERPRINT_SIZE];
    case_fingerprint(&file->spec, digits);
    const uint64_t fingerprint = strtoull(digits, NULL, 16);
    return with_surfaces ? hash_base(fingerprint, &file->design) : fingerprint;
}
