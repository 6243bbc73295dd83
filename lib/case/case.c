#include "case/case.h"

#include "base/memory.h"

CaseSection *case_add_section(Case *spec, const char *title, const char *origin) {
    spec->sections = memory_grow(spec->sections, spec->section_count, sizeof *spec->sections);
    CaseSection *section = &spec->sections[spec->section_count++];
    *section = (CaseSection){.title = memory_format("%s", title), .origin = memory_format("%s", origin)};
    return section;
}

void case_add_entry(CaseSection *section, const char *key, const char *text, const char *origin, long table) {
    section->entries = memory_grow(section->entries, section->count, sizeof *section->entries);
    section->entries[section->count++] =
        (CaseEntry){memory_format("%s", key), memory_format("%s", text), memory_format("%s", origin), table};
}

long case_add_table(Case *spec, Table table) {
    spec->tables = memory_grow(spec->tables, spec->table_count, sizeof *spec->tables);
    spec->tables[spec->table_count] = table;
    return (long)spec->table_count++;
}

void case_entry_release(CaseEntry *entry) {
    FREE(entry->key, entry->text, entry->origin);
}

void case_release(Case *spec) {
    for (size_t i = 0; i < spec->section_count; i++) {
        CaseSection *section = &spec->sections[i];
        for (size_t j = 0; j < section->count; j++) case_entry_release(&section->entries[j]);
        FREE(section->entries, section->title, section->origin);
    }
    for (size_t i = 0; i < spec->table_count; i++) table_release(&spec->tables[i]);
    FREE(spec->sections, spec->tables, spec->file);
    *spec = (Case){0};
}
