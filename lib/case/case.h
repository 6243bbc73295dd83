/* A case as it was written (Case), and what it means (Setup).
 *
 * A Case is plain data: to store one, write out its sections, entries and tables; to restore it, start
 * from `Case spec = {0}` and add them again in the same order. Nothing in it is trusted until
 * case_resolve has passed. Every failure here is STATUS_BAD_INPUT. */
#ifndef CASE_CASE_H
#define CASE_CASE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/random.h"
#include "case/table.h"
#include "model/problem.h"
#include "optimize/options.h"
#include "surface/ellipsoid.h"
#include "surface/shape.h"

enum { CASE_NO_TABLE = -1, CASE_FINGERPRINT_SIZE = 17 };

/* All text is UTF-8 without line breaks. An origin is "file:line", or "-s" for an override. */
typedef struct {
    char *key;  /* in lower case */
    char *text; /* the value as written, without its comment */
    char *origin;
    long table; /* for a key that names a file, its index in Case.tables; else CASE_NO_TABLE */
} CaseEntry;

typedef struct {
    char *title; /* "fluid" or "drop.NAME"; a NAME may hold any character, "/" and "." too */
    char *origin;
    size_t count;
    CaseEntry *entries;
} CaseSection;

typedef struct {
    char *file; /* for messages about the case as a whole */
    size_t section_count, table_count;
    CaseSection *sections; /* in file order */
    Table *tables;         /* several entries may share one */
} Case;

/* Reads a case file and the tables that it names; NULL or "-" is standard input, whose tables are
 * relative to the working folder. Release the case whether or not this fails. */
Status case_read(const char *path, Case *spec);
void case_release(Case *spec);

/* These copy their text, and are the only way to grow the arrays. A section's address holds until the
 * next one is added. case_add_table takes over what the table owns, and returns its index. */
CaseSection *case_add_section(Case *spec, const char *title, const char *origin);
void case_add_entry(CaseSection *section, const char *key, const char *text, const char *origin, long table);
long case_add_table(Case *spec, Table table);
void case_entry_release(CaseEntry *entry);

/* The first stage that a key affects, earliest first. */
typedef enum {
    AFFECTS_DESIGN,   /* the surfaces, the controls and their bounds, or whether the case is unsteady */
    AFFECTS_FLOW,     /* the forward solve or the cost */
    AFFECTS_OPTIMIZER /* only the descent step */
} Affects;

typedef struct {
    Affects affects;
    bool changed; /* false when the key already had this value, by default or otherwise */
} CaseChange;

/* Applies "section.key=value", adding the section if need be. The key replaces those that exclude it,
 * as `radius` does `axes`; an empty value restores the default; a table is read relative to the working
 * folder. Only the value itself is checked, so resolve the case after the last override. */
Status case_override(Case *spec, const char *assignment, CaseChange *change);

/* The drops whose centres setup_first_modes is to find, since no later stage needs that done again. */
typedef struct {
    size_t first, count;
    Random random;
} RandomDrops;

typedef struct {
    Problem problem;       /* problem.names are the drops' */
    Ellipsoid *ellipsoids; /* [problem.drops]: the first shapes */
    Shape *shapes;         /* [problem.drops]: those from files, which stand in for the ellipsoids */
    uint32_t *own_keys; /* [problem.drops]: a bit for each of a Fluid's values that is not that of [fluid] */
    RandomDrops random;
    bool si;
    OptimizeOptions optimize;
} Setup;

/* Checks the whole case and works out its meaning. The setup owns all that it holds and borrows nothing
 * from the case. Release it whether or not this fails. */
Status case_resolve(const Case *spec, Setup *setup);
void setup_release(Setup *setup);

/* A new array [drop][3][modes]: the first surfaces, at the problem's degree. It warns if that loses part of a
 * shape. */
double *setup_first_modes(const Setup *setup);

/* The two below need a case that resolves. */

/* Visits, section by section, every key that is in force, defaults included, with its value worked out:
 * "9.42477796076938" for 3*pi. Sections that the case leaves to their defaults come last. Stops at the
 * visitor's first failure. */
typedef Status (*CaseVisitor)(void *context, const char *title, const char *key, const char *value);
Status case_describe(const Case *spec, CaseVisitor visit, void *context);

/* Hexadecimal digits that depend on the values of the keys and tables, but not on how they are written,
 * on file names or on optimize.iterations. */
void case_fingerprint(const Case *spec, char fingerprint[CASE_FINGERPRINT_SIZE]);

/* The reference of all keys and table columns: share/doc/keys.md and dropwise-case(5). */
void case_print_markdown(FILE *stream);
void case_print_man(FILE *stream);

#endif
