/* Finds sections and keys by name, and says what a key takes. */
#ifndef CASE_KEYS_H
#define CASE_KEYS_H

#include "case/key_table.h"

/* The kind of the section with this title, in any letter case. *name points into the title; it is ""
 * for a kind without names. */
Status section_find(const char *title, SectionKind *kind, const char **name);
/* Of a section whose title has passed that. */
SectionKind section_kind(const CaseSection *section);
/* As section_find, from a title as typed, which it trims. *title is a new string, as a Case holds it. */
Status section_parse(char *typed, SectionKind *kind, char **title);

/* In any letter case. Fails with a suggestion. */
Status key_find(SectionKind section, const char *name, KeyId *id);

/* A new string that says what the key takes, such as "3 numbers from 1e-9 to 1e9". */
char *key_expectation(const Key *key);

#endif
